/** Experiments on whether a call works on the map that it is given. */
import { HEAP_SIZE, totalSize } from '../../format/layout.js';
import * as calls from '../checks/tasks/calls.js';
import { chunksByHeaders } from '../judge/by-headers.js';
import type { JudgedCall } from '../judge/judge.js';
import { flagOf } from '../plans.js';
import { endsLikeTheLast, goesWrong, leaveTheSameMap, savesNothing } from './expectations.js';
import type { Experiment } from './experiment.js';
import { ON_ANOTHER_MAP, PLAIN } from './pictures.js';
import { NEW_MAP_IS_RIGHT } from './saving.js';

/** A new map that is made over the one that was loaded may leave old bytes inside its chunks. */
function leaveTheSameHeap(a: JudgedCall, b: JudgedCall): boolean {
  const [first, second] = [a, b].map(({ comparison }) =>
    comparison === null ? [] : chunksByHeaders(comparison.found.words),
  );
  return totalSize(first) === HEAP_SIZE && JSON.stringify(first) === JSON.stringify(second);
}

export const sameResultFromTwoMaps: readonly Experiment[] = (['allocate', 'free'] as const).map((kind) => ({
  observations: [
    [PLAIN[kind], (judged) => goesWrong(judged) && judged.changedFile],
    [
      ON_ANOTHER_MAP[kind],
      (judged, [first]) => leaveTheSameMap(judged, first) || leaveTheSameHeap(judged, first),
    ],
  ],
  seen: () =>
    `Given two different maps, the same call of ${flagOf({ kind })} leaves the same result in both files.`,
  spoils: calls.ofFlag(kind),
}));

const ignoresItsMap = (judged: JudgedCall): boolean =>
  savesNothing(judged) || judged.fileFault?.kind === 'wrecked';

export const noCallUsesItsMap: Experiment = {
  observations: [
    [PLAIN.allocate, ignoresItsMap],
    [PLAIN.free, ignoresItsMap],
    NEW_MAP_IS_RIGHT,
    // If -i hangs too, the map may well be loaded, and then be checked by a loop that never ends.
    [PLAIN.import, ({ ending }) => !ending.timedOut],
    [PLAIN.stats, () => true],
    [ON_ANOTHER_MAP.stats, endsLikeTheLast],
  ],
  seen: () =>
    '-c writes a right map, but no other call shows that it has read one. -s does just the same for two different maps, and neither -a nor -f works on the plainest.',
  spoils: calls.loading,
};
