/** The free list's part of an explanation, for all four managers. */
import type { BlockChoice, Cut, PoolEvent, Release } from '../../pool/events.js';
import type { FreeList } from '../../pool/free-list.js';
import { MemoryBlock } from '../../pool/memory-block.js';
import { counted } from '../../syntax.js';
import type { Notation } from './notation.js';

/** A list of more blocks than this is cut to the parts that changed. */
const LONGEST_WHOLE_LIST = 8;
/** Only a defrag changes the list in more places than this. */
const MOST_PLACES = 3;
const GAP = '...';

/** Puts the events of one command into sentences. */
export class PoolNarrator {
  readonly #list: FreeList;
  readonly #notation: Notation;
  readonly #say: (sentence: string) => void;
  /** The ranks of the changes that have been told. */
  readonly #places: number[] = [];
  /** The ranks of the first blocks that a defrag sorted without a merge. */
  readonly #sortedPlaces: number[] = [];
  /** Where the next release comes from. */
  #source: 'caller' | 'growth' | 'defrag' = 'caller';
  #untoldMerges = 0;

  constructor(list: FreeList, notation: Notation, say: (sentence: string) => void) {
    this.#list = list;
    this.#notation = notation;
    this.#say = say;
  }

  hear(event: PoolEvent): void {
    const { amount } = this.#notation;
    switch (event.kind) {
      case 'record': {
        const { lengthBytes, dataBytes } = event;
        this.#say(
          `The record needs ${amount(lengthBytes + dataBytes)}: ${lengthBytes} for its length, and ${dataBytes} for its data.`,
        );
        break;
      }
      case 'no fit':
        this.#say(
          event.longest === 0
            ? `There is no free block to give ${amount(event.length)}.`
            : `No free block has ${amount(event.length)}; the largest has ${amount(event.longest)}.`,
        );
        break;
      case 'grow': {
        const { from, to, step } = event;
        this.#say(
          `The pool grows from ${from} to ${amount(to)}, in ${counted((to - from) / step, 'step')} of ${step}.`,
        );
        this.#source = 'growth';
        break;
      }
      case 'defragment':
        this.#say('The free list is sorted by address.');
        this.#source = 'defrag';
        break;
      case 'choose':
        this.#tellChoice(event);
        break;
      case 'cut':
        this.#tellCut(event);
        break;
      case 'release':
        if (this.#source === 'defrag') this.#tellSorting(event);
        else this.#tellRelease(event);
        break;
    }
  }

  /** Tells what can be told only when the command is over. */
  finish(): void {
    if (this.#source === 'defrag' && this.#places.length === 0)
      this.#say('No two free blocks touch, so nothing merges.');
    if (this.#untoldMerges > 0) this.#say(`The defrag makes ${counted(this.#untoldMerges, 'more merge')}.`);
    this.#say(this.#listAfter());
  }

  #tellChoice({ block, isFirstInList, runnerUp }: BlockChoice): void {
    const show = this.#notation.block;
    const { fit } = this.#list.policy;
    const chooses = `${fit === 'best' ? 'Best' : 'First'} fit chooses ${show(block)}`;
    if (runnerUp === undefined) this.#say(`${chooses}, the only block that is large enough.`);
    else if (fit === 'first') {
      this.#say(
        `${chooses}, ${isFirstInList ? 'the first in the list' : 'since each block before it is too small'}.`,
      );
    } else {
      this.#say(`${chooses}, the smallest block that is large enough.`);
      const rule =
        block.baseAddress < runnerUp.baseAddress ? 'a tie goes to the lowest address' : 'either may be taken';
      if (runnerUp.length === block.length) this.#say(`It ties with ${show(runnerUp)}, and ${rule}.`);
    }
  }

  #tellCut({ address, length, rest, rank }: Cut): void {
    const notation = this.#notation;
    const taking = `Taking ${notation.amount(length)} at ${notation.address(address)}`;
    this.#say(
      rest === undefined
        ? `${taking} is an exact fit, so the block leaves the list.`
        : `${taking} leaves ${notation.block(rest)}.`,
    );
    this.#places.push(rank);
  }

  #tellRelease(release: Release): void {
    const { amount, address, block: show } = this.#notation;
    const { block, rank } = release;
    const isGrowth = this.#source === 'growth';
    this.#source = 'caller';
    this.#places.push(rank);
    this.#say(
      isGrowth
        ? `The new space is ${show(block)}.`
        : `Freeing ${amount(block.length)} at ${address(block.baseAddress)} gives the block ${show(block)}.`,
    );
    if (mergedWith(release).length > 0) this.#say(`It ${this.#merges(release)}.`);
    else if (this.#list.policy.merge) this.#say('It has no free neighbour to merge with.');
    else this.#say('It goes to the end of the list, and nothing merges until a defrag.');
  }

  #tellSorting(release: Release): void {
    const merges = mergedWith(release).length;
    if (merges === 0) {
      if (this.#sortedPlaces.length < MOST_PLACES) this.#sortedPlaces.push(release.rank);
    } else if (this.#places.length < MOST_PLACES) {
      this.#say(`${this.#notation.block(release.block)} ${this.#merges(release)}.`);
      this.#places.push(release.rank);
    } else this.#untoldMerges += merges;
  }

  #merges(release: Release): string {
    const show = this.#notation.block;
    const { block, before, after } = release;
    const sides = [before && `${show(before)} before it`, after && `${show(after)} after it`].filter(Boolean);
    const [start, end] = [(before ?? block).baseAddress, (after ?? block).end];
    return `merges with ${sides.join(' and ')}, into ${show(new MemoryBlock(start, end - start))}`;
  }

  #listAfter(): string {
    const { block: show, separator } = this.#notation;
    const { blocks } = this.#list;
    if (blocks.size <= LONGEST_WHOLE_LIST)
      return `Free list: ${Array.from(blocks, show).join(separator) || 'empty'}`;

    const heading = `Free list of ${blocks.size} blocks`;
    const places = [...this.#places, ...this.#sortedPlaces].slice(0, MOST_PLACES).sort((a, b) => a - b);
    if (places.length === 0) return `${heading}: unchanged`;
    const nodes = [...new Set(places.flatMap((rank) => this.#list.around(rank)))];
    const parts = nodes.flatMap((node, index) =>
      node.previous === (nodes[index - 1] ?? null) ? [show(node.value)] : [GAP, show(node.value)],
    );
    if (nodes.at(-1) !== blocks.last) parts.push(GAP);
    return `${heading}: ${parts.join(separator)}`;
  }
}

const mergedWith = ({ before, after }: Release): MemoryBlock[] =>
  [before, after].filter((block) => block !== undefined);
