/**
 * A student's memMapMgr, written as one would be in C: on the bytes, by following links. It shares no code
 * with src/. Each quirk is a switch for one bug, one reading of the assignment, or one legal choice.
 * A quirk that is an array is the program's own limits for its bins.
 */
const LIMITS = [8, 12, 16, 20, 24, 28, 32, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, 32768, 65536];

const asShort = (number) => (number << 16) >> 16;

class Death {
  constructor(signal, printed = '') {
    this.printed = printed;
    this.signal = signal;
  }
}

function heapOn(bytes, has, ownLimits) {
  const view = new DataView(bytes.buffer);
  const little = !has('big-endian');
  let steps = 0;
  const checked = (at) => {
    if (++steps > 20_000) throw new Death(null);
    if (!(at >= 0 && at < 65535)) throw new Death('SIGSEGV');
    return at;
  };
  const get = (at) => {
    const word = view.getUint16(checked(at), little);
    if (has('signed-low-byte') && word & 128) return word - 256;
    return has('short-words') ? asShort(word) : word;
  };
  const put = (at, word) => view.setUint16(checked(at), has('stores-one-byte') ? word & 255 : word, little);

  // Side 0 is the forward link, and 2 the backward one.
  const isSwapped = (node) => has(node < 72 ? 'header-links-swapped' : 'chunk-links-swapped');
  const field = (node, side) => (node < 72 ? node : node + 2) + (isSwapped(node) ? 2 - side : side);
  const encode = (node, side) => {
    if (node < 72 && has('header-minus-2')) return (node + 65534) % 65536;
    if (node < 72 && has('header-is-bin-number')) return node / 4;
    return has('field-links') ? field(node, 2 - side) : node + (has('data-links') && node >= 72 ? 2 : 0);
  };
  const follow = (node, side) => {
    const word = get(field(node, side));
    const candidates = [(word + 2) % 65536, word * 4, word, word - 2, word - 4];
    return candidates.find((other) => other >= 0 && other % 4 === 0 && encode(other, side) === word) ?? word;
  };
  const link = (node, side, target) => put(field(node, side), encode(target, side));

  const binOf = (size) => {
    const limits = has('limit-2084') ? LIMITS.with(12, 2084) : (ownLimits ?? LIMITS);
    const bin = limits.findIndex((limit) =>
      has('limit-excluded') && limit > 32 ? size < limit : size <= limit,
    );
    if (has('small-bins-too-high') && size <= 32) return bin + 1;
    return has('eight-exact-bins') ? Math.min(bin + 1, 17) : bin;
  };
  const setTags = (chunk, size, used) => {
    put(chunk, size + used);
    if (!(used && has('no-footer-in-use')) && !has('no-footers'))
      put(chunk + size - 2, size + (has('footer-without-flag') ? 0 : used));
  };
  const takeOut = (chunk) => {
    const [next, previous] = [follow(chunk, 0), follow(chunk, 2)];
    const emptiesBin = has('unlink-empties-bin') && previous < 72;
    link(previous, 0, emptiesBin ? previous : next);
    if (emptiesBin) link(previous, 2, previous);
    else if (!has('unlink-forward-only')) link(next, 2, previous);
  };
  const file = (chunk, size, bin = binOf(size)) => {
    if (has('crashes-in-filing') && size !== 65464) throw new Death('SIGSEGV');
    setTags(chunk, size, 0);
    let next = follow(4 * bin, 0);
    const isBehind = (other) => (has('newest-first') ? other < size : other <= size);
    const passes = (other) => has('files-at-tail') || (has('largest-first') ? other > size : isBehind(other));
    while (next !== 4 * bin && !has('files-at-head') && passes(get(next))) next = follow(next, 0);
    const previous = follow(next, 2);
    if (has('crash-in-middle') && next >= 72 && previous >= 72) throw new Death('SIGSEGV');
    link(previous, 0, chunk);
    if (has('links-over-header') && next >= 72) put(next, chunk);
    link(chunk, 0, next);
    link(chunk, 2, previous);
    if (!(has('no-back-link') && next >= 72)) link(next, 2, chunk);
  };
  const chunks = () => {
    const starts = [];
    for (let start = 72; start < 65536; start += get(start) & ~1) starts.push(start);
    return starts;
  };

  function create() {
    for (let header = has('headers-unset') ? 68 : 0; header < 72; header += 4) {
      for (const side of [0, 2]) link(header, side, header);
    }
    file(72, has('heap-too-short') ? 65460 : 65464);
  }

  function search(need) {
    const binsSearched = has('skips-last-two-bins') ? 16 : has('skips-last-bin') ? 17 : 18;
    const fits = (chunk) => get(chunk) >= need + (has('no-exact-fit') ? 1 : 0);
    if (has('first-fit')) return chunks().find((chunk) => get(chunk) % 2 === 0 && fits(chunk));
    for (let bin = binOf(need); bin < binsSearched; bin++) {
      if (has('own-bin-or-last') && bin !== binOf(need) && bin !== 17) continue;
      if (has('one-bin-ahead') && bin > binOf(need) + 1) break;
      const side = has('largest-in-bin') ? 2 : 0;
      let chunk = follow(4 * bin, side);
      if (has('first-in-bin-only') && chunk >= 72 && !fits(chunk)) continue;
      for (; chunk !== 4 * bin; chunk = follow(chunk, side)) if (fits(chunk)) return chunk;
      if (has('stops-at-own-bin') && follow(4 * bin, 0) !== 4 * bin) break;
    }
    return undefined;
  }

  function allocate(asked) {
    const request = has('size-is-16-bits') ? asked & 65535 : has('size-is-8-bits') ? asked & 255 : asked;
    if (request < 1 && has('starts-afresh-when-full')) create();
    if (request < 1) return;
    const unit = has('rounds-to-8') ? 8 : 4;
    const rounded = Math.ceil((request + (has('always-rounds-up') ? 1 : 0)) / unit) * unit;
    let need = Math.max(
      8,
      (has('rounds-down') ? request - (request % 4) : rounded) +
        (has('size-includes-tags') ? 0 : has('tags-of-8') ? 8 : 4),
    );
    if (has('refuses-12345') && request === 12345) return;
    if (has('need-wraps') && request < 65536) need = Math.max(8, need % 65536);
    const chunk = need > 65464 ? undefined : search(need);
    if (chunk === undefined && has('crash-when-full')) throw new Death('SIGSEGV');
    if (chunk === undefined && has('starts-afresh-when-full')) create();
    if (chunk === undefined) return;

    const size = get(chunk);
    const rest = size - need;
    if (has('exact-fit-unsaved') && rest === 0) return chunk + 2;
    if (has('crash-on-exact-fit') && rest === 0) throw new Death('SIGSEGV');
    if (!has('never-unlinks') || rest >= 8) takeOut(chunk);
    const least = has('splits-off-4') ? 4 : has('keeps-8') ? 12 : has('never-splits') ? Infinity : 8;
    const [used, free] = has('high-end') ? [chunk + rest, chunk] : [chunk, chunk + need];
    if (rest < least) setTags(chunk, has('loses-remainder') ? need : size, 1);
    else {
      setTags(used, need, 1);
      if (has('split-footer-unflagged')) put(used + need - 2, need);
      if (has('remainder-unfiled')) setTags(free, rest, 0);
      else if (has('remainder-in-next-bin')) file(free, rest, Math.min(17, binOf(rest) + 1));
      else file(free, rest, binOf(has('remainder-in-old-bin') ? size : rest));
      if (has('remainder-old-footer')) put(free + rest - 2, size);
    }
    if (has('splits-off-0') && rest === 0) setTags(chunk + size, 0, 0);
    if (has('clears-previous') && chunk > 72 && get(chunk - 2) % 2 === 1) put(chunk - 4, 0);
    return (rest < least ? chunk : used) + 2;
  }

  function free(told) {
    const address = has('short-address') ? asShort(told) : told;
    let start = has('address-is-start') ? address : address - 2;
    if (has('never-frees')) return;
    if (has('only-clears-flag')) return void (start >= 72 && start < 65535 && put(start, get(start) & ~1));
    if (has('ignores-free-at-11') && chunks().filter((chunk) => get(chunk) % 2).length === 11) return;
    const isStart = has('trusts-in-use-bit') ? start >= 72 && start < 65535 : chunks().includes(start);
    if (!has('trusts-address') && !(isStart && get(start) % 2 === 1)) return;
    let end = start + (get(start) & ~1);
    if (has('end-wraps') && end === 65536) return void put(start, end - start + get(0));
    if (has('hangs-on-free')) throw new Death(null);
    if (has('crash-on-whole-heap') && end - start === 65464) throw new Death('SIGSEGV');
    if (has('skips-size-112') && end - start === 112) return;
    const before = start > 72 || has('looks-before-heap') ? get(start - 2) & ~1 : 0;
    const previousIsFree = start === 72 ? has('looks-before-heap') : get(start - before) % 2 === 0;
    const nextIsFree = (end < 65536 || has('looks-past-heap')) && get(end) % 2 === 0;
    if (has('hangs-on-merge') && previousIsFree) throw new Death(null);
    if (has('clears-next') && end < 65536 && !nextIsFree) put(end + 2, 0);
    if (has('unlinks-past-heap') && end === 65536) for (const side of [0, 2]) link(0, side, 0);
    if (has('swallows-next') && end < 65536 && !nextIsFree) end += get(end) - 1;
    let bin;
    if (previousIsFree && !has('no-merge-previous')) {
      if (has('merged-in-old-bin')) bin = binOf(before);
      start -= before;
      takeOut(start);
    }
    if (nextIsFree && !has('no-merge-next') && !(has('merges-one-side') && previousIsFree)) {
      if (!has('merged-stays-filed')) takeOut(end);
      end += get(end);
    }
    if (has('free-files-by-data-size')) bin = binOf(Math.max(8, end - start - 4));
    if (has('free-unfiled')) setTags(start, end - start, 0);
    else file(start, end - start, bin);
    if (has('free-keeps-footer-flag')) put(end - 2, end - start + 1);
  }

  return {
    create,
    allocate,
    free,
    clearData: () => {
      for (const start of chunks()) if (get(start) % 2) bytes.fill(0, start + 2, start + get(start) - 3);
    },
    list: () =>
      chunks()
        .map((start) => get(start))
        .join(),
  };
}

const savedLength = (has) => (has('one-byte-long') ? 65537 : has('one-byte-short') ? 65535 : 65536);
const lengthsToLoad = (has) => [savedLength(has), ...(has('loads-own-length-only') ? [] : [65536])];

function resized(bytes, length) {
  const copy = new Uint8Array(length);
  copy.set(bytes.subarray(0, length));
  return copy;
}

function asSaved(bytes, mode, has) {
  if (has(`${mode} saves half`)) return bytes.slice(0, 32768);
  if (has(`${mode} saves nothing`)) return new Uint8Array();
  if (has('saves-pointer-size')) return bytes.slice(0, 8);
  if (has('saves-text')) return new TextEncoder().encode(bytes.slice(0, 200).join(' '));
  return resized(bytes, savedLength(has));
}

/** Makes one call on a folder of files, and gives what it prints. */
function main(has, ownLimits, args, folder) {
  const isNumberFirst = args[0] === '-b' || args[0] === '-p';
  const [typedMode, given, flag, number] = isNumberFirst ? [...args.slice(2), ...args.slice(0, 2)] : args;
  const mode = has('-a falls into -f') && typedMode === '-a' ? '-f' : typedMode;
  const name = has('adds-suffix') ? `${given}.bin` : given;
  const value = has('acts-in-the-loop') && !isNumberFirst ? '0' : has('first-digit') ? number?.[0] : number;
  if (has('no-colons') && (flag === '-b' || flag === '-p')) throw new Death('SIGSEGV');
  if (mode === '-z' || has(`lacks ${mode}`)) return has('is-silent') ? '' : `invalid option -- '${mode[1]}'`;
  const isNew = mode === '-c' || mode === '-e';
  if (has(`${mode} aborts`)) throw new Death('SIGABRT');
  if (has(`${mode} hangs`) || has('always-hangs')) throw new Death(null);
  if (has(`${mode} does nothing`) || has('does-nothing')) return '';
  if (has('exports-only-with-import') && mode === '-e') return 'nothing was imported';
  const old = folder.get(has('other-file') ? 'memory.dat' : name);
  if (!isNew && !lengthsToLoad(has).includes(old?.length)) {
    if (has('crash-on-bad-file')) throw new Death('SIGSEGV');
    return 'no map';
  }
  const isFresh = isNew || has(`${mode} wipes`);
  const bytes = isFresh ? new Uint8Array(65536) : resized(old, 65536);
  if (has('load-stops-at-255') && bytes.includes(255)) bytes.fill(0, bytes.indexOf(255));
  const heap = heapOn(bytes, has, ownLimits);
  if (isFresh) heap.create();
  if (has('load-clears-data') && (mode === '-a' || mode === '-f')) heap.clearData();
  const address = mode === '-a' ? heap.allocate(Number(value)) : undefined;
  if (mode === '-f') heap.free(Number.parseInt(value, has('hex-address') ? 16 : 10));
  const isUnchanged = () => bytes.every((byte, at) => byte === old[at]);
  if (has('says-when-refusing') && mode === '-f' && isUnchanged()) return 'invalid address';
  const isElsewhere = has('other-file') || (has('saves-copy') && (mode === '-a' || mode === '-f'));
  if ((has('appends') || has(`${mode} appends`)) && old && mode !== '-i' && mode !== '-s') {
    const isRefused = !isFresh && old.every((byte, at) => byte === bytes[at]);
    if (!isRefused) folder.set(name, new Uint8Array([...old, ...bytes]));
    return '';
  }
  if (has('writes-changes-only') && !isNew && mode !== '-i' && mode !== '-s') {
    // It opens the map with "wb", which empties it, and then seeks to each word that it has changed.
    const changed = (at) => bytes[at] !== old[at] || bytes[at ^ 1] !== old[at ^ 1];
    const length = bytes.findLastIndex((_, at) => changed(at)) + 1;
    if (length > 0)
      folder.set(
        name,
        bytes.slice(0, length).map((byte, at) => (changed(at) ? byte : 0)),
      );
    return '';
  }
  const saves = isFresh || mode === '-a' || mode === '-f' || has(`${mode} saves half`);
  if (saves && !has(`${mode} does not save`))
    folder.set(isElsewhere ? 'memory.dat' : name, asSaved(bytes, mode, has));
  if (has('exports-only-with-import') && flag === '-e') folder.set(value, bytes);
  const where = has('prints-hex') ? address && `0x${address.toString(16)}` : has('prints-address') && address;
  const printed = mode !== '-s' ? `${where || ''}` : has('constant-stats') ? 'statistics' : heap.list();
  if (has(`${mode} aborts after saving`) || has('aborts-at-the-end')) throw new Death('SIGABRT', printed);
  if (has('aborts-after-saving') && mode !== '-i' && mode !== '-s') throw new Death('SIGABRT');
  return printed;
}

/** The student as a program under test, in this process. `call` runs it by hand on `folder`. */
export function student(...quirks) {
  const has = (quirk) => quirks.includes(quirk);
  const folder = new Map();
  const call = (args) => {
    const ending = {
      timedOut: false,
      signal: null,
      exitCode: has('exits-134')
        ? 134
        : Number(args[0] === '-z' || has(`lacks ${args[0]}`) || has(`${args[0]} exits 1`)),
      oversizedFile: null,
      stderr: '',
    };
    try {
      return { ending: { ...ending, stdout: main(has, quirks.find(Array.isArray), args, folder) } };
    } catch (death) {
      if (!(death instanceof Death)) throw death;
      return {
        ending: {
          ...ending,
          timedOut: !death.signal,
          signal: death.signal ?? 'SIGKILL',
          stdout: death.printed,
        },
      };
    }
  };
  const waits = [];
  const program = async ({ args, files, keepsFolder, timeLimitMs }) => {
    if (!keepsFolder) folder.clear();
    for (const [name, bytes] of files) folder.set(name, bytes);
    const result = call(args);
    if (result.ending.timedOut) waits.push(timeLimitMs);
    return {
      ...result,
      files: new Map([...folder].map(([name, bytes]) => [name, { bytes, size: bytes.length }])),
    };
  };
  return { program, call, folder, waits };
}
