/** Verdicts for other programs to read: JSON, CSV, Gradescope's results.json, and the page's data. */

import { MAP_SIZE } from '../format/layout.js';
import { CHECKS } from '../grade/checks.js';
import { diagnose } from '../grade/failure.js';
import { isPassed, scoreOf } from '../grade/verdict.js';
import { plain } from './colour.js';
import { type Graded, renderChecks, renderFailure, renderScore } from './grade.js';
import { type Packed, type PageGrade, pack } from './page.js';
import { shellLines } from './shell.js';
import { printable } from './text.js';

export function verdictAsData({ program, command, verdict }: Graded): object {
  const { seed, runs, calls, dialect, readings, checks, cause } = verdict;
  const failure = checks.find((check) => check.required && check.failure)?.failure;
  const firstFailure = failure && {
    script: failure.actions.flatMap((action) => ('args' in action ? [action.args] : [])),
    shell: shellLines(command, failure),
    message: failure.message,
    ...diagnose(failure.trial),
    ending: failure.trial.ending,
  };
  return {
    program,
    ok: isPassed(verdict),
    score: scoreOf(verdict),
    seed,
    runs,
    calls,
    dialect,
    readings: readings.map(({ name }) => name),
    checks: checks.map(({ failure, ...check }) =>
      failure ? { ...check, words: failure.words, shell: shellLines(command, failure) } : check,
    ),
    ...(firstFailure ?? { script: [], message: cause }),
  };
}

export function renderCsv(all: readonly Graded[]): string[] {
  const row = ({ program, verdict }: Graded): (string | number)[] => [
    program,
    scoreOf(verdict),
    ...verdict.checks.map(({ result }, i) =>
      i === 0 && verdict.cause ? `${result}: ${verdict.cause}` : result,
    ),
  ];
  return [['program', 'score', ...CHECKS.map(({ name }) => name)], ...all.map(row)].map((cells) =>
    cells.map((cell) => csvCell(String(cell))).join(','),
  );
}

/** A leading apostrophe keeps a spreadsheet from taking a name for a formula. */
function csvCell(raw: string): string {
  const text = printable(raw).replace(/^\s*[=+\-@]/, "'$&");
  return /[",;]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** Each required check is worth one point, and an optional one none. */
export function asGradescope(graded: Graded): object {
  const tests = graded.verdict.checks.map(({ name, required, result, message, failure }) => ({
    name,
    score: Number(required && result === 'pass'),
    max_score: Number(required),
    status: result === 'pass' ? 'passed' : 'failed',
    output: failure ? renderFailure(graded.command, failure).join('\n') : `${result}: ${message}`,
  }));
  return {
    score: tests.reduce((sum, { score }) => sum + score, 0),
    output: [...renderChecks(graded, plain), '', renderScore(graded.verdict)].join('\n'),
    tests,
  };
}

export function pageGrade({ program, command, verdict }: Graded): PageGrade {
  const packed = (bytes?: Uint8Array | null): Packed | null =>
    bytes?.length === MAP_SIZE ? pack(bytes) : null;
  const failures = verdict.checks.flatMap(({ name, failure }) => {
    if (failure === undefined) return [];
    const { before, legal, file, convention } = failure.trial;
    const maps = { before: packed(before.bytes), legal: packed(legal?.bytes), found: packed(file?.bytes) };
    const message = printable(failure.message);
    return {
      check: name,
      message,
      words: failure.words,
      shell: shellLines(command, failure),
      dialect: convention.dialect,
      maps,
    };
  });
  return { program: printable(program), summary: printable(verdict.cause ?? renderScore(verdict)), failures };
}
