import { diffMaps } from '../../inspect/diff.js';
import { loadMap } from '../../io/map-file.js';
import { renderDiff } from '../../render/diagnosis.js';
import { json } from '../../render/text.js';
import { UsageError } from '../arguments.js';
import { DONE, type ExitCode, FAILED } from '../program.js';
import type { Terminal } from '../terminal.js';
import type { Args } from './options.js';

export function diff(args: Args, { out, paint }: Terminal): ExitCode {
  if (args.operands.length !== 2) throw new UsageError(`--diff needs two maps, not ${args.operands.length}`);
  const [a, b] = args.operands;
  const differences = diffMaps(loadMap(a), loadMap(b));
  const same = differences.length === 0;
  out.lines(args.has('json') ? [json({ a, b, same, differences })] : renderDiff(a, b, differences, paint));
  return same ? DONE : FAILED;
}
