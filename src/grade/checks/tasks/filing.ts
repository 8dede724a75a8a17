/** The tasks of keeping the bins: choosing one, linking a chunk in, and taking one out. */
import { ALIGNMENT, BIN_COUNT, type Chunk } from '../../../format/layout.js';
import { BIN_LIMITS_HINT } from '../../convention/bin-limits.js';
import type { Situation, Task } from './task.js';

export const any: Task = {
  words: 'put a chunk into a bin',
  isNeededIn: ({ filed }) => filed !== undefined,
};

const UNLINKING =
  'Taking a chunk out writes two links: the forward link of the node before it, and the backward link of the node behind it.';

export const unlinking: Task = {
  words: 'take a chunk out of a bin',
  isNeededIn: ({ unlinked }) => unlinked.length > 0,
  hint: UNLINKING,
};

/** The sizes whose bins the program must work out: to file a chunk there, or to find one. */
function sizesToPlace({ filed, fit, need = 0, binOf }: Situation): number[] {
  const isInOwnBin = fit !== undefined && binOf(fit.size) === binOf(need);
  return [...(filed ? [filed.size] : []), ...(isInOwnBin ? [need] : [])];
}

export const choosingEachBin: readonly Task[] = Array.from({ length: BIN_COUNT }, (_, bin) => ({
  words: `put a chunk into bin ${bin}, or look for one there first`,
  isNeededIn: (situation) => sizesToPlace(situation).some((size) => situation.binOf(size) === bin),
  hint: BIN_LIMITS_HINT,
}));

export const choosingAtALimit: Task = {
  words: 'work out the bin for a size that is its limit',
  isNeededIn: (situation) =>
    sizesToPlace(situation).some((size) => situation.binOf(size) < situation.binOf(size + ALIGNMENT)),
  hint: BIN_LIMITS_HINT,
};

/** How many of the other chunks in a chunk's bin are smaller than it, as large, and larger. */
interface Company {
  readonly smaller: number;
  readonly equal: number;
  readonly larger: number;
}

/** Places in a bin, by the words for the company that a chunk has there. */
const PLACES: Readonly<Record<string, (company: Company) => boolean>> = {
  'no other chunk': ({ smaller, equal, larger }) => smaller + equal + larger === 0,
  'other chunks': ({ smaller, equal, larger }) => smaller + equal + larger > 0,
  'a larger chunk': ({ larger }) => larger > 0,
  'a smaller chunk': ({ smaller }) => smaller > 0,
  'two or more smaller chunks': ({ smaller }) => smaller > 1,
  'only larger chunks': ({ smaller, equal, larger }) => smaller + equal === 0 && larger > 0,
  'both smaller and larger chunks': ({ smaller, larger }) => smaller > 0 && larger > 0,
  'only smaller chunks': ({ smaller, equal, larger }) => smaller > 0 && equal + larger === 0,
  'a chunk of the same size': ({ equal }) => equal > 0,
};

export const atEachPlace: readonly Task[] = Object.entries(PLACES).map(([company, isThere]) => ({
  words: `put a chunk into a bin that holds ${company}`,
  isNeededIn: ({ filed, areFree, binOf }) => filed !== undefined && isThere(companyOf(filed, areFree, binOf)),
  hint: 'Walk the bin until you meet a larger chunk or the header. Then write four links: two in the new chunk, and one in each of its neighbours in the bin.',
}));

export const unlinkingAtEachPlace: readonly Task[] = Object.entries(PLACES).map(([company, isThere]) => ({
  words: `take a chunk out of a bin that holds ${company}`,
  isNeededIn: ({ unlinked, wereFree, binOf }) =>
    unlinked.some((chunk) => isThere(companyOf(chunk, wereFree, binOf))),
  hint: UNLINKING,
}));

function companyOf(chunk: Chunk, freeChunks: readonly Chunk[], binOf: Situation['binOf']): Company {
  const others = freeChunks.filter((other) => other !== chunk && binOf(other.size) === binOf(chunk.size));
  const smaller = others.filter(({ size }) => size < chunk.size).length;
  const larger = others.filter(({ size }) => size > chunk.size).length;
  return { smaller, equal: others.length - smaller - larger, larger };
}
