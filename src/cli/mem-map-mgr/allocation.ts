import { MAP_SIZE } from '../../format/layout.js';
import type { HeapCall } from '../../inspect/explain.js';
import { withPathInErrors } from '../../io/file-error.js';
import { loadMap, updateMap } from '../../io/map-file.js';
import { type FileHead, readHead } from '../../io/read-file.js';
import { dataOfSize, noRoom, resizeZeroed } from '../../map/commands.js';
import type { MemoryMap } from '../../map/memory-map.js';
import { json } from '../../render/text.js';
import { quote } from '../../syntax.js';
import { UsageError } from '../arguments.js';
import { DONE, type ExitCode } from '../program.js';
import type { Terminal } from '../terminal.js';
import { type Args, dialectFlags, type Name } from './options.js';

export function allocate(args: Args, terminal: Terminal): Promise<ExitCode> {
  const call = { kind: 'allocate', size: args.integer('bytes', 1) } as const;
  return perform(args, terminal, call, (map) => map.calloc(call.size) ?? noRoom(map, call));
}

export function resize(args: Args, terminal: Terminal): Promise<ExitCode> {
  const address = args.integer('address', 0);
  const size = args.integer('bytes', 1);
  const call = { kind: 'resize', address, size } as const;
  return perform(args, terminal, call, (map) => resizeZeroed(map, address, size) ?? noRoom(map, call));
}

export function free(args: Args, terminal: Terminal): Promise<ExitCode> {
  const call = { kind: 'free', address: args.integer('address', 0) } as const;
  return perform(args, terminal, call, (map) => {
    map.free(call.address);
    return null;
  });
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
  out.bytes(withPathInErrors(file, () => dataOfSize(map, address, size ?? map.usableSize(address))));
  return DONE;
}

/** Makes a call on the file of the mode of that name, and prints the address that it gives, if any. */
async function perform(
  args: Args,
  terminal: Terminal,
  call: HeapCall,
  change: (map: MemoryMap) => number | null,
): Promise<ExitCode> {
  const explainer = args.has('explain') ? await import('./explain.js') : undefined;
  let explanation = '';
  const address = update(args, call.kind, (map) => {
    if (explainer === undefined) return change(map);
    const before = map.toBytes();
    const result = change(map);
    explanation = explainer.explainCall(call, before, map.toBytes(), map.dialect);
    return result;
  });
  terminal.toStderr(explanation);
  if (address !== null) terminal.out.line(args.has('json') ? json({ address }) : String(address));
  return DONE;
}

function update<T>(args: Args, mode: Name, change: (map: MemoryMap) => T): T {
  const file = args.text(mode);
  return withPathInErrors(file, () => updateMap(file, change, dialectFlags(args)));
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
