/** The mode --grade: from submissions to their reports. */

import { dirname } from 'node:path';
import type { Graded } from '../../grade/graded.js';
import { isPassed, scoreOf } from '../../grade/verdict.js';
import { FileError } from '../../io/file-error.js';
import { checkPageFile, pageHtml, writePage } from '../../io/page-file.js';
import {
  checkReportsFolder,
  isMadeWithReports,
  isTakenByReports,
  makeReportsFolder,
  writeReport,
} from '../../io/reports-folder.js';
import { interruptible } from '../../process/interrupts.js';
import { plain } from '../../render/colour.js';
import { renderClass } from '../../render/grade/class-table.js';
import { composeReport } from '../../render/grade/compose.js';
import { renderCsv } from '../../render/grade/csv.js';
import { asGradescope } from '../../render/grade/gradescope.js';
import { verdictAsData } from '../../render/grade/json.js';
import { withBuildNote } from '../../render/grade/shell-lines.js';
import { renderReport } from '../../render/grade/text.js';
import { json } from '../../render/text.js';
import { INTERRUPTED, markAll } from '../../submissions/jobs.js';
import { gradeInOwnProcess } from '../../submissions/run/grader-process.js';
import { namesOf, shownNamesOf } from '../../submissions/sites/names.js';
import { submissionsAt } from '../../submissions/sites/submissions.js';
import { counted } from '../../syntax.js';
import { UsageError } from '../arguments.js';
import { DONE, type ExitCode, FAILED } from '../program.js';
import type { Terminal } from '../terminal.js';
import { gradeOptions } from './grade-options.js';
import type { Args } from './options.js';

/** How a student starts a program that the teacher has built, under whatever name the teacher keeps it. */
const STUDENTS_COMMAND = './memMapMgr';

export async function gradePrograms(args: Args, terminal: Terminal): Promise<ExitCode> {
  requireRightCall(args);
  const submissions = submissionsAt(args.operands);
  const names = namesOf(submissions.map(({ path }) => path));
  const shownNames = shownNamesOf(names);
  const settings = {
    buildCommand: args.optional('build'),
    options: gradeOptions(args),
    grader: gradeInOwnProcess,
  };
  // A class takes minutes to grade, so an output that cannot be written is refused first.
  checkFiles(names, args);

  const onProgress = (done: number, stage: string): void =>
    terminal.progress(submissions.length > 1 ? `Graded ${done} of ${submissions.length} submissions` : stage);
  // An interrupt stops the marking, but ends the process only when what is finished has been written.
  return interruptible(async (abort) => {
    const results = await markAll(submissions, { ...settings, abort }, onProgress);
    const all = results.map((result, index) => ({
      ...result,
      program: submissions[index].path,
      name: names[index],
      shownName: shownNames[index],
      id: submissions[index].id,
    }));
    try {
      print(all, args, terminal);
    } finally {
      // The terminal may have been closed.
      writeFiles(all, args);
    }
    return all.every(({ verdict }) => isPassed(verdict)) ? DONE : FAILED;
  });
}

const isFinished = ({ verdict }: Graded): boolean => verdict.cause !== INTERRUPTED;

function checkFiles(names: readonly string[], args: Args): void {
  const [page, folder] = [args.optional('html'), args.optional('reports')];
  if (folder !== undefined) checkReportsFolder(folder, names);
  if (page === undefined) return;
  if (folder !== undefined && isTakenByReports(page, folder, names))
    throw new FileError(page, 'is needed for --reports; give --html another name');
  const isInNewFolder = folder !== undefined && isMadeWithReports(dirname(page), folder);
  if (!isInNewFolder) checkPageFile(page, args.has('force'));
}

function print(all: readonly Graded[], args: Args, terminal: Terminal): void {
  const finished = all.filter(isFinished);
  for (const { program, verdict } of finished) {
    const outcome = scoreOf(verdict) === null ? 'not marked: ' : '';
    if (verdict.cause) terminal.note(`${program}: ${outcome}${verdict.cause.text}`);
  }
  if (finished.length < all.length)
    terminal.note(`interrupted, with ${counted(all.length - finished.length, 'submission')} still to grade`);
  terminal.out.lines(outputOf(all, args, terminal));
  terminal.out.flush();
  terminal.clearProgress();
}

function writeFiles(all: readonly Graded[], args: Args): void {
  const [page, folder] = [args.optional('html'), args.optional('reports')];
  if (folder !== undefined) makeReportsFolder(folder);
  if (page !== undefined) writePage(page, { maps: [], grades: all.map(composeReport) }, args.has('force'));
  // An unfinished submission keeps any report that an earlier call wrote.
  if (folder !== undefined) for (const graded of all.filter(isFinished)) handBack(graded, folder);
}

function requireRightCall(args: Args): void {
  const { length } = args.operands;
  if (length === 0) throw new UsageError('--grade needs at least one SUBMISSION');
  if (args.has('format') && args.has('json'))
    throw new UsageError('--json and --format are two forms; give one');
  if (args.optional('format') === 'gradescope' && length > 1) {
    throw new UsageError(`--format gradescope takes one SUBMISSION, not ${length}`);
  }
  if (args.optional('build')?.trim() === '')
    throw new UsageError('--build needs a command, such as "make all"');
}

function outputOf(all: readonly Graded[], args: Args, { paint }: Terminal): string[] {
  if (args.has('json')) return all.map((graded) => json(verdictAsData(graded)));
  if (args.optional('format') === 'csv') return renderCsv(all);
  if (args.optional('format') === 'gradescope') {
    // Without results, Gradescope tells the student that the autograder has failed.
    return all[0].verdict.cause?.fault === 'machine' ? [] : [json(asGradescope(all[0]))];
  }
  return all.length === 1 ? renderReport(composeReport(all[0]), paint) : renderClass(all, paint);
}

function handBack(graded: Graded, folder: string): void {
  // The student has the sources, but not the teacher's paths.
  const program = graded.build?.program ?? STUDENTS_COMMAND;
  const report = composeReport({ ...withBuildNote(graded), command: program, build: { program, lines: [] } });
  writeReport(folder, graded.name, {
    text: renderReport(report, plain).join('\n'),
    html: pageHtml({ maps: [], grades: [report] }),
  });
}
