/** The tasks of `-f`: finding the chunk, and merging it with its neighbours. */
import { type Chunk, endOf, HEAP_SIZE, HEAP_START, MAP_SIZE } from '../../../format/layout.js';
import type { Task } from './task.js';

const isFree = (chunk?: Chunk): chunk is Chunk => chunk?.used === false;
const isFirst = (chunk?: Chunk): boolean => chunk?.start === HEAP_START;
const isLast = (chunk?: Chunk): boolean => chunk !== undefined && endOf(chunk) === MAP_SIZE;

const END_OF_HEAP = 'The heap ends at 65,536, which does not fit in 16 bits.';

export const any: Task = {
  words: 'free a chunk',
  isNeededIn: ({ freed }) => freed !== undefined,
  isGeneral: true,
};

export const theFirstChunk: Task = {
  words: 'free the first chunk of the heap',
  isNeededIn: ({ freed }) => isFirst(freed),
  hint: 'The first chunk starts at 72, and its address is 74. Do not look for a neighbour before it, where the bin headers are.',
};

export const theLastChunk: Task = {
  words: 'free the last chunk of the heap',
  isNeededIn: ({ freed }) => isLast(freed),
  hint: `Do not look for a neighbour after the last chunk. ${END_OF_HEAP}`,
};

export const reachingTheEnd: Task = {
  words: 'free a chunk that then reaches the end of the heap',
  isNeededIn: ({ freed, filed }) => freed !== undefined && isLast(filed),
};

export const theWholeHeap: Task = {
  words: 'free a chunk that is the whole heap',
  isNeededIn: ({ freed }) => freed?.size === HEAP_SIZE,
  hint: `This chunk has no neighbour on either side, and every bin is empty. ${END_OF_HEAP}`,
};

export const afterAChunkInUse: Task = {
  words: 'free a chunk whose previous neighbour is in use',
  isNeededIn: ({ previous }) => previous?.used === true,
  hint: 'Test the in-use bit in the footer before the chunk, and leave that neighbour alone if it is set.',
};

export const beforeAChunkInUse: Task = {
  words: 'free a chunk whose next neighbour is in use',
  isNeededIn: ({ next }) => next?.used === true,
  hint: 'Test the in-use bit in the header after the chunk, and leave that neighbour alone if it is set.',
};

export const refusing: Task = {
  words: 'free an address that is not that of a chunk in use',
  isNeededIn: ({ call, chunks, freed }) => call.kind === 'free' && chunks.length > 0 && freed === undefined,
};

// Merging

export const merging: Task = {
  words: 'merge',
  isNeededIn: ({ previous, next }) => isFree(previous) || isFree(next),
};

export const mergingWithPrevious: Task = {
  words: 'merge with the previous chunk',
  isNeededIn: ({ previous }) => isFree(previous),
  hint: "The previous chunk's footer is the 2 bytes before this one. Take that chunk out of its bin, and start the merged chunk at its header.",
};

export const mergingWithNext: Task = {
  words: 'merge with the next chunk',
  isNeededIn: ({ next }) => isFree(next),
  hint: "The next chunk's header is at this one's start plus its size, without the in-use bit. Take that chunk out of its bin, and add its size. If no such call merges, check your test for the heap's end, since 65,536 is 0 in 16 bits.",
};

export const mergingWithBoth: Task = {
  words: 'merge with both neighbours',
  isNeededIn: ({ previous, next }) => isFree(previous) && isFree(next),
  hint: 'Look for an else or a return between the two merges, and check that the second uses the start and size that the first has left.',
};

export const mergingWithTheFirstChunk: Task = {
  words: 'merge with a neighbour that is the first chunk of the heap',
  isNeededIn: ({ previous }) => isFree(previous) && isFirst(previous),
  hint: 'Check your test for the start of the heap. A neighbour may start at exactly 72.',
};

export const mergingWithTheLastChunk: Task = {
  words: 'merge with a neighbour that is the last chunk of the heap',
  isNeededIn: ({ next }) => isFree(next) && isLast(next),
  hint: 'Check your test for the end of the heap. A neighbour may end at exactly 65,536, which does not fit in 16 bits.',
};

export const mergingIntoTheWholeHeap: Task = {
  words: 'merge into a chunk that is the whole heap',
  isNeededIn: (situation) => merging.isNeededIn(situation) && situation.filed?.size === HEAP_SIZE,
  hint: 'Check your limit on a size. The merged chunk may have all 65,464 bytes.',
};

export const outgrowingTheBinOf = (side: 'previous' | 'next'): Task => ({
  words: `merge with the ${side} chunk into a size that belongs in another bin`,
  isNeededIn: ({ [side]: neighbour, filed, binOf }) =>
    isFree(neighbour) && filed !== undefined && binOf(neighbour.size) !== binOf(filed.size),
  hint: 'A chunk that grows cannot stay where it is filed. Take it out, and put it into the bin for its new size.',
});
