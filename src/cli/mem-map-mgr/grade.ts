import { isPassed, ungraded } from '../../grade/verdict.js';
import { runJobs } from '../../io/grading/jobs.js';
import { checkPageFile, writePage } from '../../io/page-file.js';
import { type Graded, renderClass, renderVerdict } from '../../render/grade.js';
import { asGradescope, pageGrade, renderCsv, verdictAsData } from '../../render/grade-formats.js';
import { json } from '../../render/text.js';
import { UsageError } from '../arguments.js';
import { DONE, type ExitCode, FAILED } from '../program.js';
import type { Terminal } from '../terminal.js';
import { type Args, GRADE_DEFAULTS } from './options.js';

const LIMITS = { seed: [0, 2 ** 32 - 1], runs: [0, 100_000], timeout: [1, 600_000] } as const;

export async function gradePrograms(args: Args, terminal: Terminal): Promise<ExitCode> {
  const programs = args.operands;
  const format = args.optional('format');
  if (programs.length === 0) throw new UsageError('--grade needs at least one PROGRAM');
  if (format !== undefined && args.has('json'))
    throw new UsageError('--json and --format are two forms; give one');
  if (format === 'gradescope' && programs.length > 1) {
    throw new UsageError(`--format gradescope takes one PROGRAM, not ${programs.length}`);
  }
  const setting = (name: keyof typeof LIMITS): number =>
    args.has(name) ? args.integer(name, LIMITS[name][0], LIMITS[name][1]) : GRADE_DEFAULTS[name];
  const options = {
    seed: setting('seed'),
    runs: setting('runs'),
    timeLimitMs: setting('timeout'),
    strict: args.has('strict'),
  };

  const page = args.optional('html');
  if (page !== undefined) checkPageFile(page, args.has('force'));

  const results = await runJobs(
    programs.map((program) => ({ submission: program, options })),
    (done, stage) =>
      terminal.progress(programs.length > 1 ? `${done} of ${programs.length} programs graded` : stage),
  );
  const all = results.map((result, index): Graded => {
    const program = programs[index];
    if ('cause' in result) terminal.note(`${program}: ${result.cause}`);
    const verdict = 'cause' in result ? ungraded(result.cause, options) : result.verdict;
    return { program, command: 'cause' in result ? program : result.command, verdict };
  });
  terminal.out.lines(report(all, args, terminal));
  if (page !== undefined) writePage(page, { maps: [], grades: all.map(pageGrade) }, args.has('force'));
  return all.every(({ verdict }) => isPassed(verdict)) ? DONE : FAILED;
}

function report(all: readonly Graded[], args: Args, { paint }: Terminal): string[] {
  if (args.has('json')) return all.map((graded) => json(verdictAsData(graded)));
  if (args.optional('format') === 'csv') return renderCsv(all);
  if (args.optional('format') === 'gradescope') return [json(asGradescope(all[0]))];
  return all.length === 1 ? renderVerdict(all[0], paint) : renderClass(all, paint);
}
