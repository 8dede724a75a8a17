import { grade } from '../../grade/grade.js';
import { commandFor, withSubject } from '../../io/subject.js';
import { renderVerdict, verdictAsData } from '../../render/grade.js';
import { json } from '../../render/text.js';
import { DONE, type ExitCode, FAILED } from '../program.js';
import type { Terminal } from '../terminal.js';
import { type Args, GRADE_DEFAULTS } from './options.js';

const LIMITS = { seed: [0, 2 ** 32 - 1], runs: [0, 100_000], timeout: [1, 600_000] } as const;

export async function gradeProgram(args: Args, terminal: Terminal): Promise<ExitCode> {
  const setting = (name: keyof typeof LIMITS): number =>
    args.has(name) ? args.integer(name, LIMITS[name][0], LIMITS[name][1]) : GRADE_DEFAULTS[name];
  const options = {
    seed: setting('seed'),
    runs: setting('runs'),
    timeLimitMs: setting('timeout'),
    onProgress: (stage: string) => terminal.progress(stage),
  };
  const command = commandFor(args.text('grade'));
  const verdict = await withSubject(command, (subject) => grade(subject, options));
  terminal.out.lines(
    args.has('json')
      ? [json(verdictAsData(command, verdict))]
      : renderVerdict(command, verdict, terminal.paint),
  );
  return verdict.failure === null ? DONE : FAILED;
}
