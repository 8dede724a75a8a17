/**
 * A solution of the song assignment, with a switch for each bug and each open choice. It shares no code with src/.
 *
 *     node student.js SWITCH,SWITCH HASH-SIZE BLOCK-SIZE FILE
 */
import { readFileSync, writeSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const TOMBSTONE = -1;

/** Prints each line of output through `print`. It calls `hang` where a bug would loop for ever. */
export function solve(switches, hashSize, blockSize, text, { print, hang }) {
  const has = (name) => switches.includes(name);
  const say = (line) => print(has('shouts') ? `  ${line.toUpperCase().replaceAll(' ', '  ')}\r\n` : line);
  const pool = newPool(has, blockSize, say);
  const tables = {
    artist: newTable(has, 'artist', hashSize, pool, say, hang),
    song: newTable(has, 'song', hashSize, pool, say, hang),
  };
  // Where the locale is not UTF-8, Java's readers garble such a file, and its Scanner finds no line in it.
  if (has('reads only ASCII') && /[^\0-~]/.test(text)) return;
  const read = has('garbles accents') ? text.replace(/[^\0-~]/g, '??') : text;
  for (const line of read.split('\n').filter((each) => each !== '')) {
    const [, verb, rest] = /^(\w+) (.*)$/.exec(has('joins words again') ? line.replace(/ +/g, ' ') : line);
    const [kind] = rest.split(' ');
    if (verb === 'insert') {
      const [artist, song] = rest.split('<SEP>');
      if (tables.artist.insert(artist.trim()) || !has('refusal skips the song'))
        tables.song.insert(song.trim());
    } else if (verb === 'remove') {
      const name = has('cuts the word out') ? rest.replaceAll(kind, '') : rest.slice(kind.length);
      tables[kind].remove(name.trim());
    } else if (kind === 'blocks') pool.print();
    else tables[kind].print();
  }
  if (has('crashes at the end')) throw new Error('no line found');
}

function newPool(has, blockSize, say) {
  let bytes = Buffer.alloc(blockSize);
  const free = [{ at: 0, size: blockSize }];
  let ties = 0;

  function choose(recordSize) {
    const size = has('forgets the length bytes') ? recordSize - 2 : recordSize;
    const fitting = free.filter((block) =>
      has('misses an exact fit') ? block.size > size : block.size >= size,
    );
    if (has('first fit')) return fitting[0];
    const best = Math[has('worst fit') ? 'max' : 'min'](...fitting.map((block) => block.size));
    const equal = fitting.filter((block) => block.size === best);
    if (has('ties in turn') && equal.length > 1) return equal[++ties % equal.length];
    return equal.at(has('highest tie') ? -1 : 0);
  }

  function release(at, size, { left, right }) {
    const block = { at, size };
    const index = free.filter((other) => other.at < at).length;
    free.splice(index, 0, block);
    const [before, after] = [free[index - 1], free[index + 1]];
    if (right && after?.at === at + size) {
      block.size += free.splice(index + 1, 1)[0].size;
      if (has('merges on one side only')) return;
    }
    if (left && before && before.at + before.size === at) before.size += free.splice(index, 1)[0].size;
  }

  function grow(isFirstStep) {
    const old = bytes;
    bytes = Buffer.alloc(old.length + blockSize);
    if (!has('growth copies nothing')) old.copy(bytes);
    say(`Memory pool expanded to be ${bytes.length} bytes${has('drops a full stop') ? '' : '.'}`);
    if (has('grows the last block') && free.length > 0) free.at(-1).size += blockSize;
    else release(old.length, blockSize, { left: !has('no merge with the tail') || !isFirstStep });
  }

  function lengthAt(at) {
    if (has('one length byte')) return bytes[at + 1];
    return bytes[at] * 256 + (has('signed length') ? bytes.readInt8(at + 1) : bytes[at + 1]);
  }

  return {
    store(name) {
      const size = 2 + Buffer.byteLength(name);
      let block = choose(size);
      for (let step = 0; block === undefined; block = choose(size)) grow(step++ === 0);
      const at = block.at + (has('cuts the high end') ? block.size - size : 0);
      if (!has('cuts the high end')) block.at += size;
      block.size -= size;
      const isGone = block.size <= (has('drops a tiny remainder') ? 2 : 0) && !has('leaves an empty block');
      if (isGone) free.splice(free.indexOf(block), 1);
      bytes.writeUInt16BE(size - 2, at);
      bytes.write(name, at + 2);
      return has('16-bit handles') ? at & 0xffff : at;
    },
    read(at) {
      if (lengthAt(at) < 0) throw new RangeError(`negative array size: ${lengthAt(at)}`);
      return bytes.toString('utf8', at + 2, at + 2 + lengthAt(at));
    },
    remove(at) {
      if (has('loses space in a full pool') && free.length === 0) return;
      const length = has('frees a byte for each letter') ? this.read(at).length : lengthAt(at);
      const size = length + (has('frees two bytes too few') ? 0 : 2);
      release(at, size, { left: !has('no merge before'), right: !has('no merge after') });
    },
    print() {
      if (free.length > 0) say(free.map(({ at, size }) => `(${at},${size})`).join(' -> '));
      else if (has('crashes on a full pool')) say(free[0].at);
      else if (has('says the pool is full')) say('No free blocks');
      else if (has('shows space in a full pool')) say(`(0,${bytes.length})`);
      else if (!has('silent on a full pool')) say(`(${bytes.length},0)`);
    },
  };
}

function newTable(has, kind, hashSize, pool, say, hang) {
  let slots = new Array(hashSize).fill(null);
  let [count, removed] = [0, 0];
  const isLive = (handle) => handle !== null && handle !== TOMBSTONE;

  function* path(name) {
    let sum = 0;
    for (let i = 0; i < name.length; i++) sum += name.charCodeAt(i) * 2 ** (8 * (i % 4));
    if (has('32-bit hash')) sum = Math.abs(sum | 0);
    for (let i = 0; i < slots.length; i++) yield (sum + (has('linear probing') ? i : i * i)) % slots.length;
    if (has('scans for a slot')) yield* slots.keys();
  }

  function find(name) {
    const isSame = (other) =>
      has('ignores case') ? other.toLowerCase() === name.toLowerCase() : other === name;
    for (const slot of path(name)) {
      if (slots[slot] === null || (slots[slot] === TOMBSTONE && has('stops at a tombstone'))) return -1;
      if (isLive(slots[slot]) && isSame(pool.read(slots[slot]))) return slot;
    }
    return has('searches for ever') ? hang() : -1;
  }

  function vacantSlot(name) {
    if (has('takes the last tombstone')) {
      const all = [...path(name)];
      const empty = all.findIndex((slot) => slots[slot] === null);
      const last = all.slice(0, empty).findLast((slot) => slots[slot] === TOMBSTONE);
      if (last !== undefined) return last;
    }
    for (const slot of path(name))
      if (has('never reuses a tombstone') ? slots[slot] === null : !isLive(slots[slot])) return slot;
    return undefined;
  }

  function double(times = 2) {
    const old = slots;
    const handles = old.filter(isLive);
    slots = new Array(times * old.length).fill(null);
    removed = 0;
    say(`${kind === 'artist' ? 'Artist' : 'Song'} hash table size doubled.`);
    for (const handle of has('rehashes backwards') ? handles.reverse() : handles) {
      const slot = vacantSlot(pool.read(handle));
      if (slot !== undefined) slots[slot] = handle;
      else {
        slots = old;
        return double(2 * times);
      }
    }
  }

  /** False if it gives the name up. */
  function makeRoom(name) {
    if (has('crashes with no free slot')) throw new RangeError('no free slot');
    if (has('hangs with no free slot')) hang();
    if (has('refuses a name')) say(`Sorry, there is no slot for ${name}`);
    else if (has('loses a name')) say(`|${name}| is added to the ${kind} database.`);
    else if (has('calls it a duplicate'))
      say(`|${name}| duplicates a record already in the ${kind} database.`);
    else if (!has('refuses silently')) {
      double();
      return true;
    }
    return false;
  }

  return {
    /** False if it gives the name up. */
    insert(name) {
      const full = count + (has('counts tombstones') ? removed : 0) + (has('doubles late') ? 0 : 1);
      const isDuplicate = find(name) >= 0;
      if (2 * full > slots.length && (!isDuplicate || has('doubles for a duplicate'))) double();
      if (isDuplicate) {
        say(`|${name}| duplicates a record already in the ${kind} database.`);
        return true;
      }
      let handle = has('stores first') ? pool.store(name) : undefined;
      while (vacantSlot(name) === undefined) if (!makeRoom(name)) return false;
      handle ??= pool.store(name);
      slots[vacantSlot(name)] = handle;
      count++;
      say(has('own words') ? `Added ${kind} ${name}` : `|${name}| is added to the ${kind} database.`);
      return true;
    },
    remove(name) {
      const slot = find(name);
      say(`|${name}| ${slot < 0 ? 'does not exist in' : 'is removed from'} the ${kind} database.`);
      if (slot < 0) return;
      if (has('prints a debug line')) say(`freeing ${slots[slot]}`);
      pool.remove(slots[slot]);
      slots[slot] = TOMBSTONE;
      if (!has('keeps the count')) count--;
      removed++;
    },
    print() {
      for (const [slot, handle] of slots.entries()) if (isLive(handle)) say(`|${pool.read(handle)}| ${slot}`);
      say(has('own words') ? `${count} in all` : `total ${kind}s: ${count}`);
    },
  };
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const [switches, hashSize, blockSize, file] = process.argv.slice(2);
  solve(switches.split(','), Number(hashSize), Number(blockSize), readFileSync(file, 'utf8'), {
    print: (line) => writeSync(1, `${line}\n`),
    hang: () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0),
  });
}
