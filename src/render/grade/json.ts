/** A verdict as `--json` gives it. */
import type { Failure } from '../../grade/explain/failure.js';
import type { Graded } from '../../grade/graded.js';
import { isPassed, requiredChecks, scoreOf } from '../../grade/verdict.js';
import type { Passage } from '../report.js';
import { notesOf } from './compose.js';
import { samplePassage } from './sample.js';
import { shellLines } from './shell-lines.js';
import { obstaclePassage } from './warnings.js';

export function verdictAsData(graded: Graded): object {
  const { program, name, id = null, command, verdict } = graded;
  const { seed, runs, calls, dialect, readings, obstacle, mistakes = [], checks, sample, cause } = verdict;
  const failure = requiredChecks(verdict).find((check) => check.failure)?.failure;
  return {
    program,
    name,
    id,
    ok: isPassed(verdict),
    score: scoreOf(verdict),
    seed,
    runs,
    calls,
    dialect,
    readings: readings.map(({ name }) => name),
    unusable: obstacle ? asText(obstaclePassage(obstacle, command)) : null,
    mistakes: mistakes.map(({ name, seen, hint }) => ({ name, seen, hint })),
    notes: notesOf(graded).map(asText),
    sample: sample ? asText(samplePassage(sample)) : null,
    checks: checks.map(({ name, weight, result, message, failure }) => ({
      name,
      required: weight > 0,
      weight,
      result,
      message,
      ...(failure && {
        when: failure.when,
        hint: failure.hint,
        mistake: failure.mistake ?? null,
        words: failure.words,
        ending: failure.ending,
        shell: shellLines(command, failure),
      }),
    })),
    ...(failure
      ? failureAsData(command, failure)
      : { script: [], message: cause && [cause.text, ...cause.lines].join('\n') }),
  };
}

const asText = ({ text, lines }: Passage): string => [text, ...lines].join('\n');

const failureAsData = (command: string, failure: Failure): object => ({
  script: failure.actions.flatMap((action) => (action.kind === 'call' ? [action.args] : [])),
  shell: shellLines(command, failure),
  message: failure.message,
  ...failure.diagnosis,
  ending: failure.ending,
});
