/** Marks submissions side by side, and again alone where that could change a mark. */
import { availableParallelism } from 'node:os';
import { scoreOf } from '../grade/verdict.js';
import { interruptible } from '../process/interrupts.js';
import { type AttemptSettings, attempt } from './attempt.js';
import type { Submission } from './sites/submissions.js';
import { isFlawless, mayOweToMachine, type Result } from './trial.js';

/** Runs as many at a time as there are cores. The results are in the order given. */
export function markAll(
  submissions: readonly Submission[],
  settings: Pick<AttemptSettings, 'buildCommand' | 'options'>,
  onProgress: (done: number, stage: string) => void,
): Promise<Result[]> {
  return interruptible(async (abort) => {
    const results: Result[] = [];
    const isAmongOthers = submissions.length > 1;
    let done = 0;
    const markEach = async (indexes: number[]): Promise<void> => {
      const onStage = (stage: string): void => onProgress(done, stage);
      for (let index = indexes.shift(); index !== undefined; index = indexes.shift()) {
        results[index] = await attempt(submissions[index], { ...settings, isAmongOthers, abort, onStage });
        done++;
      }
    };
    const queue = [...submissions.keys()];
    // Each must finish cleaning up, even when another has already thrown on being aborted.
    await Promise.allSettled(Array.from({ length: availableParallelism() }, () => markEach(queue)));
    abort.throwIfAborted();

    const doubtful = toRepeat(results);
    done -= doubtful.length;
    await markEach(doubtful);
    return results;
  });
}

/** One student's full disk can spoil another's calls unseen. So after any trouble, only a flawless result stands. */
function toRepeat(results: readonly Result[]): number[] {
  const hadTrouble = results.some(({ verdict }) => verdict.cause?.fault === 'machine');
  const isDoubtful = ({ verdict }: Result): boolean => {
    if (hadTrouble) return !isFlawless(verdict);
    // The grader itself tries each hang again, so only the load of other submissions could explain one.
    return results.length > 1 ? mayOweToMachine(verdict) : scoreOf(verdict) === 0;
  };
  return [...results.keys()].filter((index) => isDoubtful(results[index]));
}
