/** The modes that say what is wrong or different: --check, --repair and --diff. */
import { analyseAnySize, checkMap } from '../../check/check.js';
import { DamagedMapError } from '../../check/problem.js';
import { diffMaps } from '../../inspect/diff.js';
import { repairAnalysed } from '../../inspect/repair.js';
import { FileError, withPathInErrors } from '../../io/file-error.js';
import { loadMap } from '../../io/map-file.js';
import { writePage } from '../../io/page-file.js';
import { readMapBytes, readMapHead } from '../../io/read-file.js';
import { MemoryMap } from '../../map/memory-map.js';
import { renderCheck, renderDiff, renderRepair } from '../../render/diagnosis.js';
import { MAX_PAGE_MAPS, type PageMap, pageMap } from '../../render/page.js';
import { json } from '../../render/text.js';
import { UsageError } from '../arguments.js';
import { DONE, type ExitCode, FAILED } from '../program.js';
import type { Terminal } from '../terminal.js';
import { type Args, dialectFlags } from './options.js';
import { exportMap } from './transfer.js';

export function check(args: Args, terminal: Terminal): ExitCode {
  const { out, paint } = terminal;
  const files = args.operands;
  const page = args.optional('html');
  if (files.length === 0) throw new UsageError('--check needs at least one MAP');
  if (page !== undefined && files.length > MAX_PAGE_MAPS) {
    throw new UsageError(`--html takes at most ${MAX_PAGE_MAPS} maps, not ${files.length}`);
  }
  const maps: PageMap[] = [];
  let allOk = true;
  for (const file of files) {
    const bytes = readOrReport(file, args, terminal);
    if (bytes === null) {
      allOk = false;
      continue;
    }
    const report = checkMap(bytes, dialectFlags(args));
    allOk &&= report.ok;
    out.lines(args.has('json') ? [json({ file, ...report })] : renderCheck(file, report, paint));
    if (page !== undefined) maps.push(pageMap(file, bytes, dialectFlags(args)));
  }
  if (page !== undefined && maps.length > 0) writePage(page, { maps }, args.has('force'));
  return allOk ? DONE : FAILED;
}

/** A file that cannot be read as a map is reported, and does not stop the others from being checked. */
function readOrReport(file: string, args: Args, terminal: Terminal): Uint8Array | null {
  try {
    return readMapBytes(file);
  } catch (error) {
    if (!(error instanceof FileError)) throw error;
    terminal.note(error.message);
    const unreadable = { rule: 'unreadable', offset: 0, message: error.message };
    const problems = error.cause instanceof DamagedMapError ? error.cause.problems : [unreadable];
    if (args.has('json')) terminal.out.line(json({ file, ok: false, dialect: null, problems }));
    return null;
  }
}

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

export function diff(args: Args, { out, paint }: Terminal): ExitCode {
  if (args.operands.length !== 2) throw new UsageError(`--diff needs two maps, not ${args.operands.length}`);
  const [a, b] = args.operands;
  const differences = diffMaps(loadMap(a), loadMap(b));
  const same = differences.length === 0;
  out.lines(args.has('json') ? [json({ a, b, same, differences })] : renderDiff(a, b, differences, paint));
  return same ? DONE : FAILED;
}
