/** Verdicts for other programs to read: JSON, CSV, Gradescope's results.json, and the page's data. */

import { MAP_SIZE } from '../format/layout.js';
import { nameDialect } from '../format/names.js';
import { CHECKS } from '../grade/checks.js';
import { diagnose, type Failure } from '../grade/failure.js';
import { isPassed, scoreOf } from '../grade/verdict.js';
import { counted } from '../syntax.js';
import { plain } from './colour.js';
import { type Graded, renderChecks, renderFailure, renderScore } from './grade.js';
import { type Packed, pack } from './packed-map.js';
import type { FailureReport, Report } from './report.js';
import { shellLines } from './reproduction.js';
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

export function pageGrade({ program, command, verdict }: Graded): Report {
  const packed = (bytes?: Uint8Array | null): Packed | null =>
    bytes?.length === MAP_SIZE ? pack(bytes) : null;
  const failureReport = (failure: Failure): FailureReport => {
    const { before, legal, file, convention, ending } = failure.trial;
    const shell = {
      text: 'To see it, run these lines; the last one goes wrong:',
      lines: shellLines(command, failure),
    };
    const stderr = { text: 'It wrote to stderr:', lines: ending.stderr.split('\n').map(printable) };
    const { others } = failure;
    return {
      explanation: [...failure.causes, failure.asked, failure.did].map(printable),
      words: failure.words,
      evidence: ending.stderr === '' ? [shell] : [stderr, shell],
      otherCases:
        others.length === 0
          ? null
          : {
              text: `It also fails in ${counted(others.length, 'other case')}:`,
              examples: others.slice(0, 2),
            },
      dialect: convention.dialect,
      maps: { before: packed(before.bytes), legal: packed(legal?.bytes), found: packed(file?.bytes) },
    };
  };
  return {
    name: printable(program),
    score: `${Math.round(scoreOf(verdict))}%`,
    summary: renderScore(verdict),
    cause: verdict.cause === undefined ? null : { text: printable(verdict.cause), lines: [] },
    reading: verdict.dialect === null ? [] : [nameDialect(verdict.dialect)],
    notes: [],
    checks: verdict.checks.map(({ name, result, required, message, failure }) => ({
      name,
      result,
      weight: Number(required),
      remark: failure ? '' : printable(message),
      failure: failure ? failureReport(failure) : null,
    })),
  };
}
