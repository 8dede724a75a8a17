/**
 * The map's layout. Every size and link is an unsigned 16-bit word.
 *
 *   0                  72                                        65536
 *   | 18 bin headers   | chunk | chunk | ................. | chunk |
 *
 *   bin header:  | forward | backward |
 *   in use:      | size+1  | user data ...................... | size+1 |
 *   free:        | size    | forward  | backward | .......... | size   |
 *                ^start    ^start+2: the address that users see
 *
 * A *node* is anything on a bin's ring: a bin header or a free chunk, named by its offset.
 */

/** Bytes in a map. */
export const MAP_SIZE = 65536;
export const WORD = 2;
export const ALIGNMENT = 4;
export const ALIGNMENT_BITS = 2;
export const BIN_COUNT = 18;
export const BIN_HEADER_SIZE = 4;
export const HEAP_START = 72;
export const HEAP_SIZE = 65464;
/** A chunk's header and footer together. */
export const TAG_OVERHEAD = 4;
/** Two tags and two links. */
export const MIN_CHUNK = 8;
/** The most bytes that one allocation can ask for. */
export const MAX_REQUEST = 65460;
/** Where a free chunk keeps its links, from its start. */
export const FORWARD_LINK = 2;
export const BACKWARD_LINK = 4;
/** The bit of a tag that marks a chunk in use. */
export const IN_USE = 1;
/** No chunk starts at 0 or has size 0, so these stand for "none". */
export const NO_CHUNK = 0;
export const NO_SIZE = 0;
/** Bins below this one hold a single size each; from it on, each bin's limit doubles. */
const FIRST_RANGE_BIN = 7;
const LARGEST_EXACT_SIZE = 32;

export type Direction = 'forward' | 'backward';
export const DIRECTIONS: readonly Direction[] = ['forward', 'backward'];

/** A piece of the heap. */
export interface Chunk {
  /** The offset of its header tag. Its user data begins 2 bytes later. */
  readonly start: number;
  /** In bytes, both tags included. */
  readonly size: number;
  readonly used: boolean;
}

/** The heap of a new map. */
export const EMPTY_HEAP: readonly Chunk[] = [{ start: HEAP_START, size: HEAP_SIZE, used: false }];

export const opposite = (direction: Direction): Direction =>
  direction === 'forward' ? 'backward' : 'forward';

export const tagOf = (chunk: Chunk): number => chunk.size | (chunk.used ? IN_USE : 0);
export const sizeInTag = (tag: number): number => tag & ~IN_USE;
export const isUsedTag = (tag: number): boolean => (tag & IN_USE) !== 0;
export const isChunkSize = (size: number): boolean =>
  size >= MIN_CHUNK && size <= HEAP_SIZE && size % ALIGNMENT === 0;

export const endOf = (chunk: Chunk): number => chunk.start + chunk.size;
export const footerOf = (chunk: Chunk): number => endOf(chunk) - WORD;
export const addressOf = (start: number): number => start + WORD;
export const startOf = (address: number): number => address - WORD;

/** The chunk size that a request needs. The request must already be known to be at most `MAX_REQUEST`. */
export const chunkSizeFor = (request: number): number =>
  ((request + ALIGNMENT - 1) & -ALIGNMENT) + TAG_OVERHEAD;

/** The user data that a chunk of this size holds; 0 for no chunk. */
export const capacityOf = (size: number): number => Math.max(0, size - TAG_OVERHEAD);

export const binHeader = (bin: number): number => bin * BIN_HEADER_SIZE;
export const BIN_HEADERS: readonly number[] = Array.from({ length: BIN_COUNT }, (_, bin) => binHeader(bin));
export const binAt = (offset: number): number => Math.floor(offset / BIN_HEADER_SIZE);
export const isBinHeader = (node: number): boolean => node < HEAP_START;

/** The bin that holds free chunks of this size. */
export const binOf = (size: number): number =>
  size <= LARGEST_EXACT_SIZE
    ? (size - MIN_CHUNK) >> ALIGNMENT_BITS
    : FIRST_RANGE_BIN + Math.clz32(LARGEST_EXACT_SIZE) - Math.clz32(size - 1);

/** The largest size that a bin holds. */
export const binLimit = (bin: number): number =>
  bin < FIRST_RANGE_BIN ? MIN_CHUNK + bin * ALIGNMENT : LARGEST_EXACT_SIZE << (bin - FIRST_RANGE_BIN + 1);

/**
 * Where a node keeps its forward link: at `node` in a bin header, at `node + FORWARD_LINK` in a chunk.
 * `+` makes the test 0 or 1, because a branch here would be mispredicted half the time.
 */
export const forwardField = (node: number): number => node + +(node >= HEAP_START) * FORWARD_LINK;
export const linkField = (node: number, direction: Direction): number =>
  forwardField(node) + (direction === 'forward' ? 0 : WORD);

export const totalSize = (chunks: readonly Chunk[]): number =>
  chunks.reduce((sum, { size }) => sum + size, 0);

/** The same heap, with each run of free neighbours as one chunk. */
export function mergeFree(chunks: readonly Chunk[]): Chunk[] {
  const merged: Chunk[] = [];
  for (const chunk of chunks) {
    const previous = merged.at(-1);
    if (chunk.used || previous === undefined || previous.used) merged.push(chunk);
    else merged[merged.length - 1] = { ...previous, size: previous.size + chunk.size };
  }
  return merged;
}

/** The chunk whose bytes include `offset`, in a list that is in address order. */
export function chunkAround<T extends Chunk>(chunks: readonly T[], offset: number): T | undefined {
  return chunks.find((chunk) => offset >= chunk.start && offset < endOf(chunk));
}
