/** Marks submissions side by side, and again alone where that could change a mark. */
import { availableParallelism } from 'node:os';
import { type Cause, scoreOf, ungraded } from '../grade/verdict.js';
import { attempt } from './attempt.js';
import { isFlawless, isMachinesFault, type MarkingSettings, mayOweToMachine, type Result } from './result.js';
import type { Submission } from './sites/submissions.js';

/** The cause of every submission whose mark was not final when the work was aborted. */
export const INTERRUPTED: Cause = {
  fault: 'machine',
  text: 'the grader was interrupted before it had a final mark',
  lines: [],
  advice: 'Grade it again.',
};

/** Runs as many at a time as there are cores. The results are in the order given, and an abort loses none that is final. */
export async function markAll(
  submissions: readonly Submission[],
  settings: Omit<MarkingSettings, 'onStage'>,
  onProgress: (done: number, stage: string) => void,
): Promise<Result[]> {
  const { abort, options } = settings;
  const results = new Map<Submission, Result>();
  const isAmongOthers = submissions.length > 1;
  const onStage = (stage: string): void => onProgress(results.size, stage);
  const markEach = async (queue: Submission[]): Promise<void> => {
    for (let next = queue.shift(); next !== undefined && !abort.aborted; next = queue.shift()) {
      const result = await attempt(next, { ...settings, isAmongOthers, onStage }).catch((error) => {
        if (!abort.aborted) throw error;
      });
      // What ends after an abort may have been cut short by it.
      if (result !== undefined && !abort.aborted) results.set(next, result);
    }
  };
  const queue = [...submissions];
  await Promise.all(Array.from({ length: availableParallelism() }, () => markEach(queue)));

  const doubtful = submissions.filter(doubtsAmong(results, isAmongOthers));
  for (const submission of doubtful) results.delete(submission);
  await markEach(doubtful);
  return submissions.map(
    (submission) =>
      results.get(submission) ?? {
        verdict: ungraded(INTERRUPTED, options),
        command: '',
        notes: submission.notes,
      },
  );
}

/** One student's full disk can spoil another's calls unseen. So after any trouble, only a flawless result stands. */
function doubtsAmong(
  results: ReadonlyMap<Submission, Result>,
  isAmongOthers: boolean,
): (submission: Submission) => boolean {
  const hadTrouble = [...results.values()].some(isMachinesFault);
  return (submission) => {
    const verdict = results.get(submission)?.verdict;
    if (verdict === undefined) return false;
    if (hadTrouble) return !isFlawless(verdict);
    // The grader itself tries each hang again, so only the load of other submissions could explain one.
    return isAmongOthers ? mayOweToMachine(verdict) : scoreOf(verdict) === 0;
  };
}
