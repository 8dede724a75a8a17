/** What a call makes sure of before it writes: its size, its buffer, and that the map agrees with the tables. */
import { InvalidArgumentError, MemMapError, shown } from '../errors.js';
import { ALIGNMENT, BACKWARD_LINK, FORWARD_LINK, forwardField, MAP_SIZE, WORD } from '../format/layout.js';
import { damageAt } from './damage.js';
import { type Heap, read, slotOf } from './heap.js';

export function requireSize(size: number): void {
  if (!Number.isInteger(size) || size < 1) {
    throw new InvalidArgumentError(`a size must be a whole number of 1 or more, not ${shown(size)}`);
  }
}

export function requireAttached(heap: Heap): void {
  if (heap.bytes.length !== MAP_SIZE) {
    throw new MemMapError("the map's buffer was detached or resized; call MemoryMap.from on the new buffer");
  }
}

export const hasTags = (heap: Heap, chunk: number, size: number, tag: number): boolean =>
  read(heap, chunk) === tag && read(heap, chunk + size - WORD) === tag;

/** Whether `previous`, which may be any word, is the node before `node`, in the tables and in the map. */
const leadsTo = (heap: Heap, previous: number, node: number): boolean =>
  (previous & (ALIGNMENT - 1)) === 0 &&
  heap.following[slotOf(previous)] === node &&
  read(heap, forwardField(previous)) === node;

/** Throws unless both tags of a free chunk are right, and both of its links, and the two links that lead to it. */
export function verifyFreeChunk(heap: Heap, chunk: number, size: number): void {
  const next = heap.following[slotOf(chunk)];
  const previous = read(heap, chunk + BACKWARD_LINK);
  if (
    !hasTags(heap, chunk, size, size) ||
    read(heap, chunk + FORWARD_LINK) !== next ||
    read(heap, forwardField(next) + WORD) !== chunk ||
    !leadsTo(heap, previous, chunk)
  ) {
    throw damageAt(heap, chunk);
  }
}

/** Throws unless a node's header tag is right. A bin header has none, and passes without a branch. */
export function verifyHeader(heap: Heap, node: number): void {
  const tag = heap.tags[slotOf(node)];
  if (read(heap, node) * Number(tag !== 0) !== tag) throw damageAt(heap, node);
}

/** The node before `node`, whose backward link is at `field`. Throws unless its header and both links between them are right. */
export function nodeBefore(heap: Heap, node: number, field: number): number {
  const previous = read(heap, field);
  if (!leadsTo(heap, previous, node)) throw damageAt(heap, node);
  verifyHeader(heap, previous);
  return previous;
}
