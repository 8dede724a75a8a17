/** What the experiments look for in a call, and the words in which they tell it. */
import { isSameBytes } from '../../format/bytes.js';
import { argumentsOf } from '../convention/convention.js';
import { isStop } from '../judge/faults.js';
import type { JudgedCall } from '../judge/judge.js';
import { ownOutput } from '../judge/tool-reports.js';
import { changesHeap } from '../plans.js';
import type { Expectation } from './experiment.js';

/** A crash after the right map has been saved is a mistake of its own, and must not hide another. */
export const goesRight = ({ call, fileFault, faults }: JudgedCall): boolean =>
  changesHeap(call) || call.kind === 'create' ? fileFault === undefined : faults.length === 0;

export const goesWrong = (judged: JudgedCall): boolean => !goesRight(judged);

export const hasWrongTags = ({ comparison }: JudgedCall): boolean => comparison?.hasRightTags === false;

export const crashes = ({ faults }: JudgedCall): boolean => faults.some(({ kind }) => kind === 'crash');

export const isStopped = ({ faults }: JudgedCall): boolean => faults.some(isStop);

export const savesNothing = (judged: JudgedCall): boolean => goesWrong(judged) && !judged.changedFile;

export const leaveTheSameMap = (a: JudgedCall, b: JudgedCall): boolean =>
  a.comparison !== null && isSameBytes(a.comparison.found.bytes, b.comparison?.found.bytes ?? null);

/** What a program that is stopped has printed varies, so then only the way in which it was stopped counts. */
export function endAlike(a: JudgedCall, b: JudgedCall): boolean {
  const endingOf = ({ ending, faults }: JudgedCall): string =>
    faults.find(isStop)?.kind ?? `${ending.exitCode} ${ownOutput(ending)}`;
  return endingOf(a) === endingOf(b);
}

export const endsLikeTheLast: Expectation = (judged, earlier) =>
  endAlike(judged, earlier[earlier.length - 1]);

/** Such as "-a map.bin -b 20". */
export const typed = ({ call, convention }: JudgedCall): string => argumentsOf(call, convention).join(' ');

/** What a call that went wrong did, to complete "the program ...". */
export const did = ({ faults }: JudgedCall): string =>
  faults.map((fault) => (fault.kind === 'hang' ? 'did not end' : fault.did)).join(', and ');

export const withCommas = (number: number): string => number.toLocaleString('en');
