/** Puts a verdict into words. Whatever came from a student or their program is made printable here. */
import { nameDialect } from '../../format/names.js';
import type { Failure } from '../../grade/explain/failure.js';
import type { Graded } from '../../grade/graded.js';
import { type CheckResult, requiredChecks, scoreOf, tallyOf, type Verdict } from '../../grade/verdict.js';
import { counted } from '../../syntax.js';
import { listChunks } from '../diagnosis.js';
import type { FailureReport, Passage, Report, ReportedCheck } from '../report.js';
import { shellWord } from '../shell.js';
import { printable } from '../text.js';
import { failureMaps } from './failure-maps.js';
import { howToSee } from './shell-lines.js';

const MOST_CHUNKS = 16;
const MOST_OTHER_CASES = 2;

export function composeReport(graded: Graded): Report {
  const { name, verdict } = graded;
  const { cause, checks } = verdict;
  return {
    name: printable(name),
    score: percentOf(verdict),
    summary: summaryOf(verdict),
    cause: cause === undefined ? null : passage(cause.text, cause.lines),
    reading: cause === undefined ? readingOf(verdict).map(printable) : [],
    notes: notesOf(graded),
    checks: checks.map((check) => checkReport(check, graded)),
  };
}

/** Only a full score is shown as 100%. */
export function percentOf(verdict: Verdict): string {
  const score = scoreOf(verdict);
  if (score === null) return 'not marked';
  return `${score === 100 ? score : Math.min(99, Math.round(score))}%`;
}

export function notesOf({ notes, command, verdict }: Graded): Passage[] {
  const reports = verdict.toolNotes.map(({ tool, calls, args, lines }) => {
    const call = [command, ...args].map(shellWord).join(' ');
    return passage(
      `${counted(calls, 'call')} printed a report from ${tool}, which costs nothing. The first was ${call}:`,
      lines,
    );
  });
  return [...notes.map((note) => passage(note, [])), ...reports];
}

const passage = (text: string, lines: readonly string[]): Passage => ({
  text: printable(text),
  lines: lines.map((line) => printable(line.replaceAll('\t', '    '))),
});

function summaryOf(verdict: Verdict): string {
  if (scoreOf(verdict) === null) return 'Score: not marked';
  const required = requiredChecks(verdict);
  const count = (result: CheckResult['result']): number =>
    required.filter((check) => check.result === result).length;
  const { earned, possible } = tallyOf(verdict);
  const parts = [
    ...(required.every(({ weight }) => weight === 1) ? [] : [`${earned} of ${counted(possible, 'point')}`]),
    `${count('pass')} of ${counted(required.length, 'required check')} passed` +
      (count('blocked') === 0 ? '' : `, ${count('fail')} failed, ${count('blocked')} blocked`),
    `seed ${verdict.seed}`,
  ];
  return `Score: ${percentOf(verdict)} (${parts.join('; ')})`;
}

function readingOf({ dialect, readings }: Verdict): string[] {
  const paragraphs = readings.map(
    ({ name, accepted, says, shownBy }) =>
      `Reading ${name}, which is ${accepted ? 'accepted' : `a fault in ${shownBy}`}: the program ${says}.`,
  );
  if (readings.some(({ accepted }) => !accepted)) {
    paragraphs.push(
      'The other checks give the program maps as it reads the rules. They fail only if it goes wrong on those too.',
    );
  }
  return [dialect === null ? 'dialect unknown' : nameDialect(dialect), ...paragraphs];
}

function checkReport(
  { name, result, weight, isLeftOut, message, failure }: CheckResult,
  graded: Graded,
): ReportedCheck {
  const weighs =
    isLeftOut || weight === 1 ? '' : weight === 0 ? '(optional)' : `(${counted(weight, 'point')})`;
  return {
    name,
    result,
    weight,
    remark: printable(`${weighs} ${failure ? '' : message}`.trim()),
    failure: failure === undefined ? null : failureReport(failure, graded),
  };
}

function failureReport(failure: Failure, graded: Graded): FailureReport {
  const { causes, asked, did, words, others, diagnosis } = failure;
  const chunks =
    diagnosis.before.length === 0 ? [] : [`Chunks before: ${listChunks(diagnosis.before, MOST_CHUNKS)}`];
  const otherCases = {
    text: `It also fails in ${counted(others.length, 'other case')}${others.length > MOST_OTHER_CASES ? ', such as' : ''}:`,
    examples: others.slice(0, MOST_OTHER_CASES).map(printable),
  };
  return {
    explanation: [...causes, asked, did, ...chunks].map(printable),
    words,
    evidence: [...outputOf(failure), howToSee(graded, failure)],
    otherCases: others.length === 0 ? null : otherCases,
    ...failureMaps(failure),
  };
}

function outputOf({ ending }: Failure): Passage[] {
  const streams = (['stdout', 'stderr'] as const)
    .filter((stream) => ending[stream] !== '')
    .map((stream) =>
      passage(
        `It wrote to ${stream}:`,
        ending[stream]
          .trimEnd()
          .split('\n')
          .map((line) => `| ${line}`),
      ),
    );
  return ending.exitCode ? [...streams, passage(`It exited with ${ending.exitCode}.`, [])] : streams;
}
