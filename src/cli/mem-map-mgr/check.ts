/** The mode --check, which finds every broken rule. */
import { checkMap } from '../../check/check.js';
import { DamagedMapError } from '../../check/problem.js';
import { FileError } from '../../io/file-error.js';
import { writePage } from '../../io/page-file.js';
import { readMapBytes } from '../../io/read-file.js';
import { renderCheck } from '../../render/diagnosis.js';
import { MAX_PAGE_MAPS, type PageMap, pageMap, type UnreadableFile } from '../../render/page.js';
import { json } from '../../render/text.js';
import { UsageError } from '../arguments.js';
import { DONE, type ExitCode, FAILED } from '../program.js';
import type { Terminal } from '../terminal.js';
import { type Args, dialectFlags } from './options.js';

export function check(args: Args, terminal: Terminal): ExitCode {
  const { out, paint } = terminal;
  const files = args.operands;
  const page = args.optional('html');
  if (files.length === 0) throw new UsageError('--check needs at least one MAP');
  if (page !== undefined && files.length > MAX_PAGE_MAPS) {
    throw new UsageError(`--html takes at most ${MAX_PAGE_MAPS} maps, not ${files.length}`);
  }
  const maps: (PageMap | UnreadableFile)[] = [];
  let allOk = true;
  for (const file of files) {
    const bytes = readOrReport(file, args, terminal);
    if (bytes instanceof FileError) {
      allOk = false;
      maps.push({ name: file, error: bytes.message });
      continue;
    }
    const report = checkMap(bytes, dialectFlags(args));
    allOk &&= report.ok;
    out.lines(args.has('json') ? [json({ file, ...report })] : renderCheck(file, report, paint));
    if (page !== undefined) maps.push(pageMap(file, bytes, dialectFlags(args)));
  }
  if (page !== undefined) writePage(page, { maps }, args.has('force'));
  return allOk ? DONE : FAILED;
}

/** A file that cannot be read as a map is reported, and does not stop the others from being checked. */
function readOrReport(file: string, args: Args, terminal: Terminal): Uint8Array | FileError {
  try {
    return readMapBytes(file);
  } catch (error) {
    if (!(error instanceof FileError)) throw error;
    terminal.note(error.message);
    const unreadable = { rule: 'unreadable', offset: 0, message: error.message };
    const problems = error.cause instanceof DamagedMapError ? error.cause.problems : [unreadable];
    if (args.has('json')) terminal.out.line(json({ file, ok: false, dialect: null, problems }));
    return error;
  }
}
