/**
 * A case gives the program a right map, so a program can pass most checks and still be of no use: it may choke on
 * the map that its own `-c` writes. This takes it through a few plain calls, as a user would.
 */
import { MAP_NAME } from '../../format/names.js';
import type { Words } from '../../format/words.js';
import { counted } from '../../syntax.js';
import { argumentsOf, type Convention } from '../convention/convention.js';
import { chunksByHeaders } from '../judge/by-headers.js';
import { isStop } from '../judge/faults.js';
import { expectedChunks, type JudgedCall } from '../judge/judge.js';
import type { Plan, Step } from '../plans.js';
import type { Examiner } from './examiner.js';

const file = MAP_NAME;
const MIDDLE: Step = { kind: 'allocate', file, size: 100 };
const PLAIN_CALLS: Plan = [
  { kind: 'create', file },
  { kind: 'allocate', file, size: 16 },
  MIDDLE,
  { kind: 'allocate', file, size: 1000 },
  { kind: 'free-result', file, of: MIDDLE },
];

/** Where a program gets stuck on its own maps. */
export interface Obstacle {
  /** The arguments of each call, up to the one that does not get through. */
  readonly calls: readonly (readonly string[])[];
  /** To complete "The last call ...". */
  readonly did: string;
}

export async function findObstacle(
  examiner: Examiner,
  convention: Convention,
): Promise<Obstacle | undefined> {
  const calls: string[][] = [];
  let isNewMapRight = true;
  const settings = { hasUserData: false, keepsWrongMaps: true };
  for await (const { last } of examiner.run(PLAIN_CALLS, convention, settings)) {
    const { call, comparison, changedFile, fileFault, faults } = last;
    calls.push(argumentsOf(call, convention));
    if (comparison === null || !changedFile) {
      return { calls, did: faults.find(isStop)?.did ?? (comparison ? 'saved no change' : 'left no map') };
    }
    if (call.kind === 'create') isNewMapRight = fileFault === undefined;
    else if (fileFault !== undefined) {
      // A slip on a right map is paid for by its own check, and so is whatever follows from it.
      if (isNewMapRight && fileFault.kind !== 'wrecked') return undefined;
      const did = miscount(last, comparison.found.words);
      if (did !== undefined) return { calls, did };
    }
  }
  return undefined;
}

/** A call on a flawed map gets through if the headers then show the right number of chunks in use. */
function miscount(judged: JudgedCall, words: Words): string | undefined {
  const [found, expected] = [chunksByHeaders(words), expectedChunks(judged)].map(
    (chunks) => chunks.filter(({ used }) => used).length,
  );
  return found === expected ? undefined : `left ${counted(found, 'chunk')} in use, and not ${expected}`;
}
