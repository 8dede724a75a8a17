/** The modes that work on one allocation: -a, -f, -r, -w and -g. */
import { type Survey, survey } from '../../check/check.js';
import { MAP_SIZE } from '../../format/layout.js';
import { effectOf } from '../../inspect/effect.js';
import { describeCall, type HeapCall } from '../../inspect/explain.js';
import { withPathInErrors } from '../../io/file-error.js';
import { loadMap, updateMap } from '../../io/map-file.js';
import { type FileHead, readHead } from '../../io/read-file.js';
import { dataOfSize, noRoom, resizeZeroed } from '../../map/commands.js';
import type { MemoryMap } from '../../map/memory-map.js';
import { renderEffect } from '../../render/effect.js';
import { json } from '../../render/text.js';
import { quote } from '../../syntax.js';
import { UsageError } from '../arguments.js';
import { DONE, type ExitCode } from '../program.js';
import type { Terminal } from '../terminal.js';
import { type Args, dialectFlags, type Name } from './options.js';

export function allocate(args: Args, terminal: Terminal): ExitCode {
  const call = { kind: 'allocate', size: args.integer('bytes', 1) } as const;
  const address = perform(args, terminal, call, (map) => map.calloc(call.size) ?? noRoom(map, call));
  return printAddress(args, terminal, address);
}

export function resize(args: Args, terminal: Terminal): ExitCode {
  const call = {
    kind: 'resize',
    address: args.integer('address', 0),
    size: args.integer('bytes', 1),
  } as const;
  const address = perform(
    args,
    terminal,
    call,
    (map) => resizeZeroed(map, call.address, call.size) ?? noRoom(map, call),
  );
  return printAddress(args, terminal, address);
}

export function free(args: Args, terminal: Terminal): ExitCode {
  const call = { kind: 'free', address: args.integer('address', 0) } as const;
  perform(args, terminal, call, (map) => map.free(call.address));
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
  out.bytes(withPathInErrors(file, () => dataOfSize(map, address, size ?? map.usableSize(address))));
  return DONE;
}

/** Makes a call on the file of the mode of that name. With --explain, it then says what was saved. */
function perform<T>(args: Args, terminal: Terminal, call: HeapCall, change: (map: MemoryMap) => T): T {
  if (!args.has('explain')) return update(args, call.kind, change);
  const fileOf = (map: MemoryMap): Survey => survey(map.toBytes(), map.dialect);
  const [before, result, after] = update(
    args,
    call.kind,
    (map) => [fileOf(map), change(map), fileOf(map)] as const,
  );
  const lines = renderEffect(describeCall(call, before.chunks, after.chunks), effectOf(before, after));
  terminal.toStderr(`${lines.join('\n')}\n`);
  return result;
}

function update<T>(args: Args, mode: Name, change: (map: MemoryMap) => T): T {
  const file = args.text(mode);
  return withPathInErrors(file, () => updateMap(file, change, dialectFlags(args)));
}

function printAddress(args: Args, { out }: Terminal, address: number): ExitCode {
  out.line(args.has('json') ? json({ address }) : String(address));
  return DONE;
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
