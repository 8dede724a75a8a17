/** What a call makes sure of before it writes: its size, its buffer, and that the map agrees with the tables. */
import { InvalidArgumentError, MemMapError, shown } from '../errors.js';
import { BACKWARD_LINK, FORWARD_LINK, forwardField, MAP_SIZE, WORD } from '../format/layout.js';
import { damageAt } from './damage.js';
import { type Heap, read } from './heap.js';

const { isInteger } = Number;

// V8 inlines only so much code into one call, so the errors are made elsewhere.
const badSize = (size: number): Error =>
  new InvalidArgumentError(`a size must be a whole number of 1 or more, not ${shown(size)}`);
const detached = (): Error =>
  new MemMapError("the map's buffer was detached or resized; call MemoryMap.from on the new buffer");

export const requireSize = (size: number): void => {
  if (!isInteger(size) || size < 1) throw badSize(size);
};

export const requireAttached = (heap: Heap): void => {
  if (heap.bytes.length !== MAP_SIZE) throw detached();
};

/** Throws unless both tags of a free chunk are right, and both of its links, and the two links that lead to it. */
export const verifyFreeChunk = (heap: Heap, chunk: number, size: number): void => {
  const next = heap.nextNode[chunk];
  const previous = read(heap, chunk + BACKWARD_LINK);
  const isRight =
    read(heap, chunk) === size &&
    read(heap, chunk + size - WORD) === size &&
    read(heap, chunk + FORWARD_LINK) === next &&
    read(heap, forwardField(next) + WORD) === chunk &&
    // `previous` may be any word, until the table confirms it.
    heap.nextNode[previous] === chunk &&
    read(heap, forwardField(previous)) === chunk;
  if (!isRight) throw damageAt(heap, chunk);
};

/** Throws unless a node's header tag is right. A bin header has none, and passes. */
export const verifyHeaderTag = (heap: Heap, node: number): void => {
  const tag = heap.tags[node];
  // For a bin header both sides are 0. An `if` would be mispredicted, as either kind of node is as likely.
  if (read(heap, node) * +(tag !== 0) !== tag) throw damageAt(heap, node);
};

/** Throws unless `previous`, as read from the backward link of `node`, links to `node` and has the right header tag. */
export const verifyNodeBefore = (heap: Heap, node: number, previous: number): void => {
  const isRight = heap.nextNode[previous] === node && read(heap, forwardField(previous)) === node;
  if (!isRight) throw damageAt(heap, node);
  verifyHeaderTag(heap, previous);
};

/** Throws unless the nodes on either side of a free chunk, which meet when it is unlinked, have the right header tags. */
export const verifyRingNeighbours = (heap: Heap, chunk: number): void => {
  verifyNodeBefore(heap, chunk, read(heap, chunk + BACKWARD_LINK));
  verifyHeaderTag(heap, heap.nextNode[chunk]);
};

/** Throws unless both links of a bin header lead to itself. */
export const verifyEmptyBin = (heap: Heap, header: number): void => {
  // One read takes both links, as a full heap comes here many times for each request that it refuses.
  if (heap.view.getInt32(header, true) !== (header | (header << 16))) throw damageAt(heap, header);
};
