/** The mode -s: totals, chunks and bins. */
import { analyseValidMap } from '../../check/check.js';
import { withPathInErrors } from '../../io/file-error.js';
import { readMapBytes } from '../../io/read-file.js';
import { statsOf } from '../../map/stats.js';
import { renderStats } from '../../render/stats.js';
import { json } from '../../render/text.js';
import { DONE, type EventualExitCode, type ExitCode } from '../program.js';
import type { Terminal } from '../terminal.js';
import { type Args, dialectFlags } from './options.js';
import { PARTS } from './parts.js';

export function stats(args: Args, { out, paint }: Terminal): EventualExitCode {
  const file = args.text('stats');
  const { image, chunks } = withPathInErrors(file, () =>
    analyseValidMap(readMapBytes(file), dialectFlags(args)),
  );
  const { bytes, dialect } = image;
  const figures = statsOf(chunks);
  const print = (): ExitCode => {
    out.lines(
      args.has('json') ? [json({ file, dialect, ...figures })] : renderStats(file, dialect, figures, paint),
    );
    return DONE;
  };
  if (!args.has('html')) return print();
  return PARTS.page.use(({ writeMapPage }) => {
    writeMapPage(args, file, bytes, dialect);
    return print();
  });
}
