/** The modes that work on one allocation: -a, -f, -r, -w and -g. */
import { MemMapError } from '../../errors.js';
import { MAP_SIZE } from '../../format/layout.js';
import { aboutFile } from '../../io/file-error.js';
import { loadMap, updateMap } from '../../io/map-file.js';
import { type FileHead, readHead } from '../../io/read-file.js';
import { MemoryMap } from '../../map/memory-map.js';
import { resizeZeroed } from '../../map/resize-zeroed.js';
import { json } from '../../render/text.js';
import { quote } from '../../syntax.js';
import { UsageError } from '../arguments.js';
import { DONE, type ExitCode } from '../program.js';
import type { Terminal } from '../terminal.js';
import { type Args, dialectFlags, type Name } from './options.js';

export function allocate(args: Args, terminal: Terminal): ExitCode {
  const size = args.integer('bytes', 1);
  const address = update(args, 'allocate', (map) => map.calloc(size) ?? noRoom(size, map.largestRequest));
  return printAddress(args, terminal, address);
}

export function resize(args: Args, terminal: Terminal): ExitCode {
  const address = args.integer('address', 0);
  const size = args.integer('bytes', 1);
  const resized = update(
    args,
    'resize',
    (map) => resizeZeroed(map, address, size) ?? noRoom(size, largestResize(map, address)),
  );
  return printAddress(args, terminal, resized);
}

export function free(args: Args): ExitCode {
  const address = args.integer('address', 0);
  update(args, 'free', (map) => map.free(address));
  return DONE;
}

export function write(args: Args): ExitCode {
  const address = args.integer('address', 0);
  const { bytes, size } = dataToWrite(args);
  update(args, 'write', (map) => dataOfSize(map, address, size).set(bytes));
  return DONE;
}

export function get(args: Args, { out }: Terminal): ExitCode {
  const file = args.text('get');
  const address = args.integer('address', 0);
  const size = args.has('bytes') ? args.integer('bytes', 0) : undefined;
  const map = loadMap(file, dialectFlags(args));
  out.bytes(aboutFile(file, () => dataOfSize(map, address, size ?? map.usableSize(address))));
  return DONE;
}

function update<T>(args: Args, mode: Name, change: (map: MemoryMap) => T): T {
  const file = args.text(mode);
  return aboutFile(file, () => updateMap(file, change, dialectFlags(args)));
}

function printAddress(args: Args, { out }: Terminal, address: number): ExitCode {
  out.line(args.has('json') ? json({ address }) : String(address));
  return DONE;
}

function noRoom(size: number, largest: number): never {
  const full = largest === 0 ? ', as the map is full' : '';
  throw new MemMapError(`no room for ${size} bytes; the largest request that would fit is ${largest}${full}`);
}

/** A resize can reach whatever would fit if the chunk were free. */
function largestResize(map: MemoryMap, address: number): number {
  const scratch = MemoryMap.from(map.bytes.slice());
  scratch.free(address);
  return scratch.largestRequest;
}

function dataOfSize(map: MemoryMap, address: number, size: number): Uint8Array {
  const data = map.data(address);
  if (size > data.length) throw new MemMapError(`address ${address} holds ${data.length} bytes, not ${size}`);
  return data.subarray(0, size);
}

function dataToWrite(args: Args): FileHead {
  const sources = (['text', 'hex', 'from'] as const).filter((name) => args.has(name));
  if (sources.length !== 1) throw new UsageError('-w needs exactly one of --text, --hex and --from');
  if (args.has('from')) return readHead(args.text('from'), MAP_SIZE);
  const bytes = args.has('text') ? Buffer.from(args.text('text')) : parseHex(args.text('hex'));
  return { bytes, size: bytes.length };
}

function parseHex(text: string): Uint8Array {
  const groups = text.split(/[\s,:]+/).map((group) => group.replace(/^0x/i, ''));
  const bad = groups.find((group) => group.length % 2 !== 0 || /[^\da-f]/i.test(group));
  if (bad !== undefined) throw new UsageError(`--hex needs pairs of hex digits, not ${quote(bad)}`);
  return Buffer.from(groups.join(''), 'hex');
}
