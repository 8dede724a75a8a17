/** The modes that move whole maps in and out: -c, -i and -e. */
import { analyseMap } from '../../check/check.js';
import { FileError, withPathInErrors } from '../../io/file-error.js';
import { writeMapBytes } from '../../io/map-file.js';
import { readMapBytes } from '../../io/read-file.js';
import { isSameFile } from '../../io/replace-file.js';
import { MemoryMap } from '../../map/memory-map.js';
import { renderSummary } from '../../render/stats.js';
import { json } from '../../render/text.js';
import { DONE, type ExitCode } from '../program.js';
import type { Terminal } from '../terminal.js';
import { type Args, dialectFlags } from './options.js';

/** A map file, as it was when it was read. */
export interface Source {
  readonly file: string;
  readonly bytes: Uint8Array;
}

export function create(args: Args): ExitCode {
  writeMapBytes(args.text('create'), emptyMap(args), args.has('force'));
  return DONE;
}

export function importMap(args: Args, { out }: Terminal): ExitCode {
  const source = readSource(args.text('import'));
  const map = importSource(args, source);
  if (args.has('export')) exportMap(args, map, source);
  const { file } = source;
  const { dialect } = map;
  const stats = map.stats();
  out.line(args.has('json') ? json({ file, dialect, ...stats }) : renderSummary(file, dialect, stats));
  return DONE;
}

export function exportEmpty(args: Args, terminal: Terminal): ExitCode {
  const file = args.text('export');
  const hint =
    'the memory lasts for one call, so -e alone exports an empty one; to copy a map, use -i A -e B';
  const force = args.has('force');
  writeMapBytes(file, emptyMap(args), force, () => {
    if (force || !analyseMap(readMapBytes(file)).chunks.some((chunk) => chunk.used || chunk.uncertain))
      return;
    throw new FileError(file, `has chunks in use, so it is replaced only with --force; ${hint}`);
  });
  terminal.note(`${file}: ${hint}`);
  return DONE;
}

const emptyMap = (args: Args): Uint8Array => MemoryMap.create().toBytes(dialectFlags(args));

export const readSource = (file: string): Source => ({ file, bytes: readMapBytes(file) });

/** With -e, the dialect flags are about the output, and the input's dialect is detected. */
export function importSource(args: Args, { file, bytes }: Source): MemoryMap {
  return withPathInErrors(file, () =>
    MemoryMap.from(bytes.slice(), args.has('export') ? {} : dialectFlags(args)),
  );
}

/** Saves to -e. If that is the map's own source, what another call has written there since is not overwritten. */
export function exportMap(args: Args, map: MemoryMap, source?: Source): void {
  const file = args.text('export');
  writeMapBytes(file, map.toBytes(dialectFlags(args)), args.has('force'), () => {
    if (
      source !== undefined &&
      isSameFile(file, source.file) &&
      Buffer.compare(readMapBytes(file), source.bytes)
    ) {
      throw new FileError(file, 'was changed by another call meanwhile, so nothing was saved; try again');
    }
  });
}
