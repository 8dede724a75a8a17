/** The tasks of `-a`: rounding, searching, splitting and refusing. */
import {
  ALIGNMENT,
  BIN_COUNT,
  type Chunk,
  endOf,
  HEAP_SIZE,
  MAP_SIZE,
  MIN_CHUNK,
} from '../../../format/layout.js';
import type { Situation, Task } from './task.js';

/** The situation of a request that has room. */
type Served = Situation & { readonly fit: Chunk; readonly need: number };

const served =
  (isSuch: (situation: Served) => boolean): Task['isNeededIn'] =>
  (situation) =>
    situation.fit !== undefined && isSuch(situation as Served);

const requested =
  (isSuch: (size: number) => boolean): Task['isNeededIn'] =>
  ({ call }) =>
    call.kind === 'allocate' && isSuch(call.size);

export const any: Task = { words: 'allocate a chunk', isNeededIn: served(() => true), isGeneral: true };

export const besideOthers: Task = {
  words: 'use -a on a map with a chunk in use',
  isNeededIn: ({ call, chunks }) => call.kind === 'allocate' && chunks.some(({ used }) => used),
  hint: 'Check that -a works on the map that it has loaded, and not on a new one. If you change the file in place, open it with "r+b".',
};

export const theSmallestChunk: Task = {
  words: 'need the smallest chunk, of 8 bytes',
  isNeededIn: served(({ need }) => need === MIN_CHUNK),
  hint: 'A request of 1 to 4 bytes needs a chunk of 8: two tags, and room for two links.',
};

export const theWholeHeap: Task = {
  words: 'allocate the whole heap',
  isNeededIn: served(({ need }) => need === HEAP_SIZE),
  hint: 'Check your limit on a request. The largest is 65,460, and its chunk ends at 65,536, which does not fit in 16 bits.',
};

export const fromTheLastChunk: Task = {
  words: 'allocate from the last chunk of the heap',
  isNeededIn: served(({ fit }) => endOf(fit) === MAP_SIZE),
};

// Rounding

const rounding = (words: string, isSuch: (size: number) => boolean): Task => ({
  words,
  isNeededIn: requested((size) => size > 0 && size <= HEAP_SIZE && isSuch(size)),
  hint: 'Check the rounding. A request of n needs a chunk of (n + 3) / 4 * 4 + 4 bytes.',
});

/** Rounding goes wrong for some sizes and not for others, and rounding to 8 is a common slip. */
export const roundings: readonly Task[] = [
  rounding('ask for a multiple of 4', (size) => size % 4 === 0),
  rounding('ask for a size that is not a multiple of 4', (size) => size % 4 !== 0),
  rounding('ask for a size that rounds to a multiple of 4 but not of 8', (size) => (size + 7) % 8 < 4),
  rounding('ask for a multiple of 8', (size) => size % 8 === 0),
  ...[1, 2, 3, 4, 5, 6, 7].map((over) =>
    rounding(`ask for ${over} more than a multiple of 8`, (size) => size % 8 === over),
  ),
];

// Splitting

export const splitting: Task = {
  words: 'split a chunk',
  isNeededIn: served(({ fit, need }) => fit.size - need >= MIN_CHUNK),
};

export const splittingIntoAnotherBin: Task = {
  words: 'split off a remainder that belongs in another bin than its chunk',
  isNeededIn: served(({ fit, filed, binOf }) => filed !== undefined && binOf(filed.size) !== binOf(fit.size)),
  hint: "Take the chunk out of its bin, and choose the remainder's bin by the remainder's own size.",
};

export const takingAChunkWhole: Task = {
  words: 'take a chunk whole',
  isNeededIn: served(({ fit, need }) => fit.size - need < MIN_CHUNK),
  hint: 'A chunk that is not split must still leave its bin, and both its tags hold its whole size.',
};

export const leavingRemainderOf = (size: number): Task => ({
  words: `leave a remainder of exactly ${size} bytes`,
  isNeededIn: served(({ fit, need }) => fit.size - need === size),
  hint: 'Check the test that decides whether to split. A remainder of 8 or more is split off. One of 0 or 4 stays in the chunk, and counts in its tags.',
});

// Searching

const EXACT_FIT =
  'Check the comparison in your search. A chunk of exactly the size needed, tags included, fits.';

export const findingAnExactFit: Task = {
  words: 'have an exact fit',
  isNeededIn: served(({ fit, need }) => fit.size === need),
  hint: EXACT_FIT,
};

/** A program may take the first chunk of an exact bin unseen, and compare sizes only in the other bins. */
export const findingAnExactFitAmongSizes: Task = {
  words: 'have an exact fit in a bin for several sizes',
  isNeededIn: served(
    ({ fit, need, binOf }) =>
      fit.size === need && [need - ALIGNMENT, need + ALIGNMENT].some((size) => binOf(size) === binOf(need)),
  ),
  hint: EXACT_FIT,
};

export const searchingItsOwnBin: Task = {
  words: "have their best fit in the request's own bin",
  isNeededIn: served(({ fit, need, binOf }) => binOf(fit.size) === binOf(need)),
  hint: 'Start the search in the bin for the size needed, tags included.',
};

export const searchingALaterBin: Task = {
  words: "have their best fit in a later bin than the request's own",
  isNeededIn: served(({ fit, need, binOf }) => binOf(fit.size) > binOf(need)),
};

export const searchingBinsAhead: Task = {
  words: "have their best fit two or more bins after the request's own",
  isNeededIn: served(({ fit, need, binOf }) => binOf(fit.size) >= binOf(need) + 2),
};

/** The last bin is where an empty map has its chunk. */
export const searchingAMiddleBin: Task = {
  words: "have their best fit in a bin between the request's own and the last",
  isNeededIn: served(
    ({ fit, need, binOf }) => binOf(fit.size) > binOf(need) && binOf(fit.size) < BIN_COUNT - 1,
  ),
};

/** The search must pass over some other free chunk of which this is true. */
const passingOver = (isSuch: (other: Chunk, situation: Served) => boolean): Task['isNeededIn'] =>
  served((situation) => situation.wereFree.some((other) => isSuch(other, situation)));

export const passingAnEarlierFit: Task = {
  words: 'must pass over a larger free chunk at a lower address',
  isNeededIn: passingOver((other, { fit }) => other.start < fit.start && other.size > fit.size),
  hint: 'Search the bins, from the smallest sizes up. A walk over the heap finds the first fit, not the best.',
};

export const passingALargerOneInItsBin: Task = {
  words: 'have a larger chunk in the bin of their best fit',
  isNeededIn: passingOver(
    (other, { fit, binOf }) => binOf(other.size) === binOf(fit.size) && other.size > fit.size,
  ),
  hint: 'Walk a bin by its forward links, and stop at the first chunk that fits.',
};

export const passingASmallerOneInItsBin: Task = {
  words: 'must pass over a chunk that is too small, in the bin of their best fit',
  isNeededIn: passingOver(
    (other, { fit, binOf }) => binOf(other.size) === binOf(fit.size) && other.size < fit.size,
  ),
  hint: 'When a chunk is too small, go on to the next one in the same bin.',
};

export const passingANearFit: Task = {
  words: "must pass over a chunk that is just 4 bytes too small, in the request's own bin",
  isNeededIn: passingOver(
    (other, { need, binOf }) => other.size === need - ALIGNMENT && binOf(other.size) === binOf(need),
  ),
  hint: 'Compare each chunk with the size needed, which is the rounded request plus 4 for the tags.',
};

export const passingTheRequestsOwnBin: Task = {
  words: "find only chunks that are too small in the request's own bin",
  isNeededIn: passingOver(
    (other, { fit, need, binOf }) => binOf(other.size) === binOf(need) && binOf(fit.size) > binOf(need),
  ),
};

// Refusing

export const refusing: Task = {
  words: 'ask for more than there is room for',
  isNeededIn: ({ call, chunks, fit }) => call.kind === 'allocate' && chunks.length > 0 && fit === undefined,
};

export const refusingBesideOthers: Task = {
  words: 'find no room on a map with a chunk in use',
  isNeededIn: (situation) => refusing.isNeededIn(situation) && besideOthers.isNeededIn(situation),
};

export const passing16Bits: Task = {
  words: 'ask for a size that passes 16 bits once it is rounded and the tags are added',
  isNeededIn: ({ call, need = 0 }) => call.kind === 'allocate' && call.size < MAP_SIZE && need >= MAP_SIZE,
  hint: "Work out the chunk's size in an int, because 65,535 plus the tags wraps round in 16 bits.",
};

export const requestOfZero: Task = { words: 'ask for 0 bytes', isNeededIn: requested((size) => size === 0) };

export const negativeRequest: Task = {
  words: 'ask for a negative size',
  isNeededIn: requested((size) => size < 0),
};

export const requestPast16Bits: Task = {
  words: 'ask for 65,536 bytes or more',
  isNeededIn: requested((size) => size >= MAP_SIZE),
};
