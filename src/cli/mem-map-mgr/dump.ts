/** The mode -x: an annotated hex dump. */
import { analyseAnySize, type MapAnalysis } from '../../check/check.js';
import type { FoundChunk } from '../../check/found-chunk.js';
import { startOf } from '../../format/layout.js';
import { asFileError, withPathInErrors } from '../../io/file-error.js';
import { readMapHead } from '../../io/read-file.js';
import { badAddress } from '../../map/bad-address.js';
import { renderHexDump, rowText, sectionsOf } from '../../render/hex-dump.js';
import { json } from '../../render/text.js';
import { DONE, type ExitCode } from '../program.js';
import type { Terminal } from '../terminal.js';
import { type Args, dialectFlags } from './options.js';

export function dump(args: Args, { out, paint }: Terminal): ExitCode {
  const file = args.text('dump');
  const address = args.has('address') ? args.integer('address', 0) : undefined;
  const head = readMapHead(file);
  const found = withPathInErrors(file, () => analyseAnySize(head.bytes, dialectFlags(args), head.size));
  const sections = sectionsOf(found, address === undefined ? undefined : chunkAt(file, found, address));
  if (args.has('json')) {
    const { bytes, dialect } = found.image;
    const rows = sections
      .flatMap((section) => section.rows)
      .map((row) => (row.kind === 'repeat' ? row : { ...row, ...rowText(bytes, row) }));
    out.line(json({ file, dialect, problems: found.problems, assumed: found.assumed, rows }));
  } else {
    out.lines(renderHexDump(file, found, sections, paint));
  }
  return DONE;
}

/** The chunk with this address, free or in use. */
function chunkAt(file: string, { chunks }: MapAnalysis, address: number): FoundChunk {
  const chunk = chunks.find(({ start }) => start === startOf(address));
  if (chunk === undefined) throw asFileError(file, badAddress(address, chunks));
  return chunk;
}
