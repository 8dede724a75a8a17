/** The tasks of starting, loading and saving, and those of the calls that change no chunk. */
import { endOf, MAP_SIZE } from '../../../format/layout.js';
import { type Call, flagOf } from '../../plans.js';
import type { Situation, Task } from './task.js';

export const ofFlag = (kind: Call['kind']): Task => ({
  words: `use ${flagOf({ kind })}`,
  isNeededIn: ({ call }) => call.kind === kind,
});

export const any: Task = {
  words: 'run the program',
  isNeededIn: () => true,
  hint: 'Look at what every call does: how main reads its arguments, and what it frees or closes at its end.',
};

export const makingANewMap: Task = {
  words: 'make a new map',
  isNeededIn: ({ call }) => call.kind === 'create' || call.kind === 'export',
};

export const loading: Task = {
  words: 'load a map',
  isNeededIn: (situation) => !makingANewMap.isNeededIn(situation),
  hint: 'Check that you open the map with "rb", and read all 65,536 bytes. fread counts items, not bytes.',
};

export const saving: Task = {
  words: 'save a map',
  isNeededIn: (situation) =>
    makingANewMap.isNeededIn(situation) || situation.fit !== undefined || situation.freed !== undefined,
  hint: 'Look at the code that all these calls share: the writing of tags and links, and the saving of all 65,536 bytes.',
};

export const savingOverAMap: Task = {
  words: 'save over an existing map',
  isNeededIn: (situation) => saving.isNeededIn(situation) && situation.chunks.length > 0,
  hint: 'Check that a save starts at the first byte of the file. Opening it with "ab" adds to its end.',
};

export const refusingAMissingOrShortFile: Task = {
  words: 'are given a missing or short file',
  isNeededIn: (situation) => loading.isNeededIn(situation) && situation.chunks.length === 0,
};

const SIGNED_SIZES =
  'Keep sizes and offsets in an unsigned type or an int. In a short, 32,768 and more is negative, and in a plain char so is a byte of 128. Check too that your loops reach the last bin.';

export const readingALargeSize: Task = {
  words: 'meet a chunk of 32,768 bytes or more',
  isNeededIn: (situation) => sizesRead(situation).some((size) => size >= MAP_SIZE / 2),
  hint: SIGNED_SIZES,
};

/** The one chunk of a new map is large. */
export const makingOrReadingALargeSize: Task = {
  words: 'make or meet a chunk of 32,768 bytes or more',
  isNeededIn: (situation) => situation.call.kind === 'create' || readingALargeSize.isNeededIn(situation),
  hint: SIGNED_SIZES,
};

function sizesRead({ call, chunks, unlinked, filed, freed }: Situation): number[] {
  // To check an address, a program may walk the heap as far as the chunk after it. -s walks all of it.
  const walked = chunks.filter(({ start }) => call.kind === 'stats' || (freed && start <= endOf(freed)));
  return [...walked, ...unlinked, ...(filed ? [filed] : [])].map(({ size }) => size);
}

export const describingAChunkInUse: Task = {
  words: 'use -s on a map with a chunk in use',
  isNeededIn: ({ call, chunks }) => call.kind === 'stats' && chunks.some(({ used }) => used),
};

export const describingAFullMap: Task = {
  words: 'use -s on a full map',
  isNeededIn: ({ call, chunks, wereFree }) =>
    call.kind === 'stats' && chunks.length > 0 && wereFree.length === 0,
  hint: 'Check that -s prints figures that come from the map, and that it copes when no chunk is free.',
};

/** The cases are small, so a limit on the number of chunks shows mostly in random runs. */
export const onABusyHeap: Task = {
  words: 'work on a heap of more than 10 chunks',
  isNeededIn: ({ chunks }) => chunks.length > 10,
  hint: 'Look for an array or a loop that allows for only so many chunks.',
};
