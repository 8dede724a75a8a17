/** The tasks of starting, loading and saving, and those of the calls that change no chunk. */
import { endOf, MAP_SIZE } from '../../../format/layout.js';
import { type Call, changesHeap, flagOf } from '../../plans.js';
import type { Situation, Task } from './task.js';

export const ofFlag = (kind: Call['kind']): Task => ({
  words: `use ${flagOf({ kind })}`,
  isNeededIn: ({ call }) => call.kind === kind,
  isGeneral: true,
});

export const any: Task = {
  words: 'run the program',
  isNeededIn: () => true,
  isGeneral: true,
  hint: 'Look at what every call does: how main reads its arguments, and what it frees or closes at its end.',
};

export const makingANewMap: Task = {
  words: 'make a new map',
  isNeededIn: ({ call }) => call.kind === 'create' || call.kind === 'export',
  isGeneral: true,
};

export const loading: Task = {
  words: 'load a map',
  isNeededIn: (situation) => !makingANewMap.isNeededIn(situation),
  isGeneral: true,
  hint: 'Check that you open the map with "rb", and read all 65,536 bytes. fread counts items, not bytes.',
};

export const withANumber: Task = { words: 'use -a or -f', isNeededIn: ({ call }) => changesHeap(call) };

export const changingAMap: Task = {
  words: 'allocate or free a chunk',
  isNeededIn: ({ fit, freed }) => fit !== undefined || freed !== undefined,
  isGeneral: true,
};

export const saving: Task = {
  words: 'save a map',
  isNeededIn: (situation) => makingANewMap.isNeededIn(situation) || changingAMap.isNeededIn(situation),
  isGeneral: true,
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

const LARGE_SIZES =
  'Check that your loops and your table of limits reach the last bin, 17, which holds the sizes above 32,768. If they do, look for a size that is kept in a short.';

export const readingALargeSize: Task = {
  words: 'meet a chunk of 32,768 bytes or more',
  isNeededIn: (situation) => sizesRead(situation).some((size) => size >= MAP_SIZE / 2),
  hint: LARGE_SIZES,
};

/** The one chunk of a new map is large. */
export const makingOrReadingALargeSize: Task = {
  words: 'make or meet a chunk of 32,768 bytes or more',
  isNeededIn: (situation) => situation.call.kind === 'create' || readingALargeSize.isNeededIn(situation),
  hint: LARGE_SIZES,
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
