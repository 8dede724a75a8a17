/** The mode -s: totals, chunks and bins. */
import { analyseValidMap } from '../../check/check.js';
import { withPathInErrors } from '../../io/file-error.js';
import { readMapBytes } from '../../io/read-file.js';
import { statsOf } from '../../map/stats.js';
import { renderStats } from '../../render/stats.js';
import { json } from '../../render/text.js';
import { DONE, type ExitCode } from '../program.js';
import type { Terminal } from '../terminal.js';
import { type Args, dialectFlags } from './options.js';

export async function stats(args: Args, { out, paint }: Terminal): Promise<ExitCode> {
  const file = args.text('stats');
  const { image, chunks } = withPathInErrors(file, () =>
    analyseValidMap(readMapBytes(file), dialectFlags(args)),
  );
  const { bytes, dialect } = image;
  const figures = statsOf(chunks);
  if (args.has('html')) (await import('./page.js')).writeMapPage(args, file, bytes, dialect);
  out.lines(
    args.has('json') ? [json({ file, dialect, ...figures })] : renderStats(file, dialect, figures, paint),
  );
  return DONE;
}
