/** What a free list and its pool report as they work, to whoever explains them. */
import type { MemoryBlock } from './memory-block.js';

/** Free space joins the list. */
export interface Release {
  readonly kind: 'release';
  readonly block: MemoryBlock;
  /** The free neighbours that it merges with. */
  readonly before?: MemoryBlock;
  readonly after?: MemoryBlock;
  /** Its place in the list, for `FreeList.around`. */
  readonly rank: number;
}

/** A block is chosen for a request. */
export interface BlockChoice {
  readonly kind: 'choose';
  readonly block: MemoryBlock;
  readonly isFirstInList: boolean;
  /** The block that would be chosen if this one were not there. */
  readonly runnerUp?: MemoryBlock;
}

/** The chosen block gives up its low end. */
export interface Cut {
  readonly kind: 'cut';
  readonly address: number;
  readonly length: number;
  /** What is left of the block, if anything. */
  readonly rest?: MemoryBlock;
  readonly rank: number;
}

/** An event's blocks may be the list's own, so they are good only until the listener returns. */
export type PoolEvent =
  | Release
  | BlockChoice
  | Cut
  | { readonly kind: 'no fit'; readonly length: number; readonly longest: number }
  /** A record is about to be stored behind its length. */
  | { readonly kind: 'record'; readonly lengthBytes: number; readonly dataBytes: number }
  /** The release of the new space follows. */
  | { readonly kind: 'grow'; readonly from: number; readonly to: number; readonly step: number }
  /** A release follows for each block that has to be sorted. */
  | { readonly kind: 'defragment' };
