/** What the failing step should have done, told by our own manager, which is first brought to the program's state. */
import { type FreeList, freeLists } from '../../pool/free-list.js';
import { SongDatabase } from '../../records/song-database.js';
import { Explainer } from '../../render/explain/explainer.js';
import { runSongCommand } from '../../render/record-commands.js';
import type { SongFailure } from '../judge/judge.js';
import { survey } from '../model/survey.js';
import { lastChange } from '../run.js';

export interface Explanation {
  readonly lines: readonly string[];
  /** What the reader must know for those lines to be true of the program. */
  readonly caveats: readonly string[];
}

export function explainSongFailure(failure: SongFailure): Explanation {
  const { run, history } = failure;
  const steps = stepsToExplain(failure);
  const database = new SongDatabase(run.hashSize, run.blockSize);
  const ties = history.ties.values();
  (freeLists.get(database.pool) as FreeList).breakTie = () => ties.next().value?.address;
  for (const { text } of run.commands.slice(0, steps[0])) runSongCommand(database, text);

  const explainer = new Explainer(database);
  const lines = steps.flatMap((step) => {
    const { text } = run.commands[step];
    runSongCommand(database, text);
    return explainer.explain({ number: step + 1, text });
  });
  return { lines, caveats: caveatsOn(failure, steps[0]) };
}

/**
 * A print only shows what the change before it did, so that is explained too. Once a program has gone its own way on
 * a path with no free slot, its state is not ours, and so we explain that step.
 */
function stepsToExplain({ run, kind, step, history }: SongFailure): number[] {
  if (history.ownWayAt !== undefined) return [history.ownWayAt];
  // The file has been shrunk, so it is the last command that brings the bad end about.
  const failing = kind === 'line' ? step : run.commands.length - 1;
  return [...new Set([lastChange(run, failing), failing])];
}

function caveatsOn({ run, history: { openTie = Infinity } }: SongFailure, step: number): string[] {
  const caveats: string[] = [];
  if (openTie <= step) {
    caveats.push(
      `Line ${openTie + 1} has a choice of equal blocks. Any of them is right, and the output does not show which your program took.`,
    );
  }
  if (survey(run).steps[step].includes('no free slot')) {
    caveats.push(
      `At line ${step + 1} a path has no free slot. Your program need not double the table there, but it must go on, and its answers must be true.`,
    );
  }
  return caveats;
}
