/** Marks submissions side by side, and again alone where that could change a mark. */
import { availableParallelism } from 'node:os';
import { type Cause, scoreOf, ungraded, type Verdict } from '../grade/verdict.js';
import { attempt } from './attempt.js';
import { BUILDS_TOO_SLOWLY } from './build/build-command.js';
import { isFlawless, isMachinesFault, type MarkingSettings, type Result } from './result.js';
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

  // One student's full disk can spoil another's calls unseen. So after any trouble, only a flawless result stands.
  const hadTrouble = [...results.values()].some(isMachinesFault);
  const isInDoubt = (verdict: Verdict): boolean =>
    !isFlawless(verdict) && (hadTrouble || (isAmongOthers && ranOutOfTime(verdict)));
  const again: Submission[] = [];
  for (const submission of submissions) {
    const verdict = results.get(submission)?.verdict;
    if (verdict === undefined) continue;
    if (isInDoubt(verdict)) results.delete(submission);
    // Any other 0 gets a second try only as a precaution, so it stands if the work is aborted first.
    if (isInDoubt(verdict) || scoreOf(verdict) === 0) again.push(submission);
  }
  await markEach(again);
  return submissions.map(
    (submission) =>
      results.get(submission) ?? {
        verdict: ungraded(INTERRUPTED, options),
        command: '',
        notes: submission.notes,
      },
  );
}

/** The load of other submissions could explain that. */
const ranOutOfTime = ({ hangs, cause }: Verdict): boolean => hangs > 0 || cause?.text === BUILDS_TOO_SLOWLY;
