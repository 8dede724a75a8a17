/** Puts a verdict into words. Whatever came from a student or their program is made printable here. */
import { nameDialect } from '../../format/names.js';
import type { Failure } from '../../grade/explain/failure.js';
import type { Graded } from '../../grade/graded.js';
import { type CheckResult, requiredChecks, scoreOf, tallyOf, type Verdict } from '../../grade/verdict.js';
import { counted } from '../../syntax.js';
import { nextStepFor } from '../cause.js';
import { listChunks } from '../diagnosis.js';
import type { FailureReport, Passage, Report, ReportedCheck } from '../report.js';
import { printable } from '../text.js';
import { failureMaps } from './failure-maps.js';
import {
  addressPassage,
  exitCodePassage,
  outputPassage,
  passage,
  shareOfCalls,
  toolPassage,
  unfreeablePassage,
} from './passages.js';
import { samplePassage } from './sample.js';
import { howToSee } from './shell-lines.js';
import { warningsOf } from './warnings.js';

const MOST_CHUNKS = 16;
const MOST_OTHER_CASES = 2;

export function composeReport(graded: Graded): Report {
  const { name, shownName = name, verdict } = graded;
  const { cause } = verdict;
  const checks = cause === undefined ? verdict.checks : [];
  const leftOut = checks.filter(({ isLeftOut }) => isLeftOut).map((check) => check.name);
  return {
    name: printable(shownName),
    score: percentOf(verdict),
    summary: summaryOf(verdict),
    cause: cause === undefined ? null : passage(cause.text, cause.lines),
    nextStep: cause === undefined ? null : nextStepFor(cause),
    reading: cause === undefined ? readingOf(verdict).map(printable) : [],
    warnings: warningsOf(graded),
    notes: notesOf(graded),
    sample: verdict.sample ? samplePassage(verdict.sample) : null,
    checks: checks.filter(({ isLeftOut }) => !isLeftOut).map((check) => checkReport(check, graded)),
    leftOut: leftOut.length === 0 ? null : `Left out, and not counted: ${leftOut.join(', ')}.`,
  };
}

/** Only a full score is shown as 100%. */
export function percentOf(verdict: Verdict): string {
  const score = scoreOf(verdict);
  if (score === null) return 'not marked';
  return `${score === 100 ? score : Math.min(99, Math.round(score))}%`;
}

export function notesOf({ notes, command, verdict }: Graded): Passage[] {
  const { toolNotes, addressNote, unfreeableNote, exitCodeNote } = verdict;
  return [
    ...notes.map((note) => passage(note, [])),
    ...toolNotes.map((note) => toolPassage(note, command)),
    ...(addressNote ? [addressPassage(addressNote, command)] : []),
    ...(unfreeableNote ? [unfreeablePassage(unfreeableNote, command)] : []),
    ...(exitCodeNote ? [exitCodePassage(exitCodeNote, command)] : []),
  ];
}

function summaryOf(verdict: Verdict): string {
  if (scoreOf(verdict) === null) return 'Score: not marked';
  const required = requiredChecks(verdict);
  const { earned, possible } = tallyOf(verdict);
  const parts = [
    ...(required.every(({ weight }) => weight === 1) ? [] : [`${earned} of ${counted(possible, 'point')}`]),
    resultsOf(required),
    `seed ${verdict.seed}`,
  ];
  return `Score: ${percentOf(verdict)} (${parts.join('; ')})`;
}

const ENDINGS = { pass: 'passed', fail: 'failed', blocked: 'is blocked' } as const;

function resultsOf(required: readonly CheckResult[]): string {
  if (required.length === 1) return `the only required check ${ENDINGS[required[0].result]}`;
  const count = (result: CheckResult['result']): number =>
    required.filter((check) => check.result === result).length;
  const others = count('blocked') === 0 ? '' : `, ${count('fail')} failed, ${count('blocked')} blocked`;
  return `${count('pass')} of ${required.length} required checks passed${others}`;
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
  { name, result, weight, isUnasked, message, failure }: CheckResult,
  graded: Graded,
): ReportedCheck {
  const weighs = weight === 1 ? '' : weight === 0 ? '(optional)' : `(${counted(weight, 'point')})`;
  const remark = (text: string): string => printable(`${weighs} ${text}`.trim());
  const check = { name, result, weight };
  if (failure === undefined) return { ...check, remark: remark(message), failure: null };
  if (isUnasked) return { ...check, remark: remark(`to see why, grade with --only ${name}`), failure: null };
  return { ...check, remark: remark(''), failure: failureReport(failure, graded) };
}

function whenSentence({ task, failed, calls }: Failure['when']): string {
  // A task's words are in the plural.
  if (calls === 1)
    return `The grader made just one of the calls that ${task}, and the program is wrong in it.`;
  return `The program is wrong in ${shareOfCalls(failed, calls)} that ${task}.`;
}

function failureReport(failure: Failure, graded: Graded): FailureReport {
  const { when, causes, asked, did, words, others, hint, diagnosis } = failure;
  const chunks =
    diagnosis.before.length === 0 ? [] : [`Chunks before: ${listChunks(diagnosis.before, MOST_CHUNKS)}`];
  // Cases that differ only in their other chunks read the same.
  const examples = [...new Set(others)]
    .filter((other) => other !== `${asked} ${did}`)
    .slice(0, MOST_OTHER_CASES);
  const lead = examples.length === 0 ? '.' : others.length > examples.length ? ', such as:' : ':';
  const otherCases = {
    text: `It also fails in ${counted(others.length, 'other case')}${lead}`,
    examples: examples.map(printable),
  };
  return {
    explanation: [whenSentence(when), ...causes, asked, did, ...chunks].map(printable),
    words,
    evidence: [...outputOf(failure), howToSee(graded, failure)],
    otherCases: others.length === 0 ? null : otherCases,
    hint: `Where to look: ${hint}`,
    ...failureMaps(failure),
  };
}

function outputOf({ ending }: Failure): Passage[] {
  const streams = (['stdout', 'stderr'] as const)
    .filter((stream) => ending[stream] !== '')
    .map((stream) => outputPassage(`It wrote to ${stream}:`, ending[stream].trimEnd().split('\n')));
  return ending.exitCode ? [...streams, passage(`It exited with ${ending.exitCode}.`, [])] : streams;
}
