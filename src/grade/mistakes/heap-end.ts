/**
 * Experiments on the heap's end, 65,536, which is 0 in 16 bits. A test for the end that is missing or off by one
 * goes wrong there too, and is a slip in the allocator. So a refusal, a missed merge or a hang shows nothing
 * here, and neither does a crash in freeing the last chunk.
 */
import { MAP_SIZE, MIN_CHUNK, sizeInTag } from '../../format/layout.js';
import { Words } from '../../format/words.js';
import { type Case, free, used } from '../checks/cases.js';
import * as allocatingTasks from '../checks/tasks/allocating.js';
import * as freeingTasks from '../checks/tasks/freeing.js';
import type { Task } from '../checks/tasks/task.js';
import type { JudgedCall } from '../judge/judge.js';
import { crashes, did, goesRight, goesWrong } from './expectations.js';
import type { Expectation, Experiment } from './experiment.js';
import { allocating, freeing } from './pictures.js';

/** The chunks of each case have this many bytes together. */
const SIZE = 40;
const AT_THE_END = MAP_SIZE - SIZE;

const atTheEnd = (
  words: string,
  caseAt: (offset: number) => Case,
  isWrong: Expectation,
  spoils: Task,
): Experiment => ({
  observations: [
    [caseAt(AT_THE_END - MIN_CHUNK), goesRight],
    [caseAt(AT_THE_END), isWrong],
  ],
  seen: ([, wrong]) =>
    `${words} that ends 8 bytes before the end of the heap. If that chunk ends at 65,536, the program ${
      tookWord0ForAHeader(wrong)
        ? 'adds the word at offset 0 to its size, as if the next chunk began there'
        : did(wrong)
    }.`,
  spoils,
});

function tookWord0ForAHeader({ before, comparison, convention }: JudgedCall): boolean {
  const word = before.bytes === null ? 0 : new Words(before.bytes, convention.dialect.endian).get(0);
  return word >= MIN_CHUNK && sizeInTag(comparison?.found.words.get(AT_THE_END) ?? 0) === SIZE + word;
}

const spoilsTheChunk = (judged: JudgedCall): boolean =>
  goesWrong(judged) && (crashes(judged) || (judged.changedFile && judged.fileFault?.kind === 'tags'));

export const WRAPPING_AT_THE_END: readonly Experiment[] = [
  atTheEnd(
    '-f rightly frees a chunk',
    // With a chunk in bin 0, the word at offset 0 is a link to it.
    (offset) => freeing(offset, [used(SIZE)], [used(MIN_CHUNK), free(MIN_CHUNK)]),
    tookWord0ForAHeader,
    freeingTasks.theLastChunk,
  ),
  atTheEnd(
    '-f rightly merges with a free chunk',
    (offset) => freeing(offset, [used(16), free(SIZE - 16)]),
    spoilsTheChunk,
    freeingTasks.reachingTheEnd,
  ),
  atTheEnd(
    '-a rightly splits a chunk',
    (offset) => allocating(12, offset, [free(SIZE)]),
    spoilsTheChunk,
    allocatingTasks.fromTheLastChunk,
  ),
];
