/** The mode -x: an annotated hex dump. */
import { analyseAnySize } from '../../check/check.js';
import { MAP_SIZE } from '../../format/layout.js';
import { isInRow } from '../../inspect/annotate.js';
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
  const offset = args.has('address') ? args.integer('address', 0) : undefined;
  const head = readMapHead(file);
  const found = withPathInErrors(file, () => analyseAnySize(head.bytes, dialectFlags(args), head.size));
  if (offset !== undefined && offset >= MAP_SIZE) throw asFileError(file, badAddress(offset, found.chunks));
  const sections = sectionsOf(found, offset);
  if (args.has('json')) {
    const { bytes, dialect } = found.image;
    // A problem may cover many rows, but a script finds it once, in the row of its own offset.
    const rows = sections
      .flatMap((section) => section.rows)
      .map((row) => ({ ...row, problems: row.problems.filter(({ offset }) => isInRow(offset, row)) }))
      .map((row) => (row.kind === 'repeat' ? row : { ...row, ...rowText(bytes, row) }));
    out.line(json({ file, dialect, problems: found.problems, assumed: found.assumed, rows }));
  } else {
    out.lines(renderHexDump(file, found, sections, paint));
  }
  return DONE;
}
