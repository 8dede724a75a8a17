/**
 * A *task* is one part of an allocator's work, such as merging with the next chunk. A call needs several.
 * Each check names the tasks that it is about. They decide which check a fault costs (../../charge.ts), and
 * they are how a report says when the program goes wrong (../../explain/when.ts).
 */
import type { Chunk } from '../../../format/layout.js';
import { encodingIn } from '../../convention/convention.js';
import { allocationAt, bestFits, legalHeaps, needOf } from '../../judge/legal.js';
import type { UnjudgedCall } from '../../judge/unjudged-call.js';
import { type Call, changesHeap } from '../../plans.js';

export interface Task {
  /** To complete "the calls that ...". It must be true of every call that needs the task. */
  readonly words: string;
  readonly isNeededIn: (situation: Situation) => boolean;
  /** Where to look if this goes wrong. Without one, a report gives the check's. */
  readonly hint?: string;
  /** Whether it stands for whole calls, such as those of one flag, and so points at no part of the allocator. */
  readonly isGeneral?: boolean;
}

/** What a call asks of a program. It follows from the map and the rules, not from what the program did. */
export interface Situation {
  readonly call: Call;
  /** There are none if the file is not a whole map. */
  readonly chunks: readonly Chunk[];
  /** The bin for a size, by the program's own table. */
  readonly binOf: (size: number) => number;
  /** The free chunks before and after the call. */
  readonly wereFree: readonly Chunk[];
  readonly areFree: readonly Chunk[];
  /** The free chunks that leave their bins, and the one that joins a bin. */
  readonly unlinked: readonly Chunk[];
  readonly filed?: Chunk;
  /** For `-a`: the size of chunk that it needs, and the best fit. */
  readonly need?: number;
  readonly fit?: Chunk;
  /** For `-f`: the chunk in use at its address, and the chunks on either side of that. */
  readonly freed?: Chunk;
  readonly previous?: Chunk;
  readonly next?: Chunk;
}

export function situationOf({ call, before: { chunks }, convention }: UnjudgedCall): Situation {
  const after = changesHeap(call) ? legalHeaps(call, chunks)[0] : chunks;
  const wereFree = chunks.filter((chunk) => !chunk.used);
  const areFree = after.filter((chunk) => !chunk.used);
  const isRequest = call.kind === 'allocate' && call.size > 0 && chunks.length > 0;
  const freed = call.kind === 'free' ? allocationAt(call.address, chunks) : undefined;
  return {
    call,
    chunks,
    binOf: encodingIn(convention).bin,
    wereFree,
    areFree,
    unlinked: wereFree.filter((chunk) => !areFree.includes(chunk)),
    filed: areFree.find((chunk) => !wereFree.includes(chunk)),
    need: isRequest ? needOf(call.size) : undefined,
    fit: isRequest ? bestFits(call.size, chunks)[0] : undefined,
    freed,
    previous: freed && chunks[chunks.indexOf(freed) - 1],
    next: freed && chunks[chunks.indexOf(freed) + 1],
  };
}
