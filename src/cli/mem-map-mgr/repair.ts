/** The mode --repair, which writes a valid map that keeps the live data. */
import { analyseAnySize } from '../../check/check.js';
import { repairAnalysed } from '../../inspect/repair.js';
import { withPathInErrors } from '../../io/file-error.js';
import { readMapHead } from '../../io/read-file.js';
import { MemoryMap } from '../../map/memory-map.js';
import { renderRepair } from '../../render/diagnosis.js';
import { json } from '../../render/text.js';
import { DONE, type ExitCode } from '../program.js';
import type { Terminal } from '../terminal.js';
import type { Args } from './options.js';
import { exportMap } from './transfer.js';

export function repair(args: Args, { out, paint }: Terminal): ExitCode {
  const output = args.text('export');
  const file = args.text('repair');
  const source = { file, ...readMapHead(file) };
  const result = repairAnalysed(withPathInErrors(file, () => analyseAnySize(source.bytes, {}, source.size)));
  const { bytes, ...report } = result;
  exportMap(args, MemoryMap.from(bytes, result.dialect), source);
  if (args.has('json')) out.line(json({ file, output, ...report }));
  else out.lines(renderRepair(file, output, result, paint));
  return DONE;
}
