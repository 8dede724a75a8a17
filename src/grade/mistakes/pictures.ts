/** The heaps of the experiments. No tag in them has a byte of 128 or more, unless the experiment is about that. */
import { HEAP_SIZE, HEAP_START, MIN_CHUNK } from '../../format/layout.js';
import { type Case, free, type Picture, used } from '../checks/cases.js';

/** The lowest offset with a chunk in use before it. */
export const LOW_OFFSET = HEAP_START + MIN_CHUNK;

export const hasAHighByte = (word: number): boolean => (word & 0x8080) !== 0;

export const LARGE_PIECE = 0x4000;
const SMALL_PIECE = 0x60;

/** Chunks in use that fill this many bytes. 0x41b8 becomes 0x4000, 0x60 and 0x158. */
function padding(bytes: number): Picture {
  if (bytes === 0) return [];
  if (!hasAHighByte(bytes)) return [used(bytes)];
  const piece = bytes >= LARGE_PIECE + MIN_CHUNK ? LARGE_PIECE : SMALL_PIECE;
  return [used(piece), ...padding(bytes - piece)];
}

/** No picture here uses `REST`, so each size is a number. */
const sizeOf = (chunks: Picture): number => chunks.reduce((sum, { size }) => sum + Number(size), 0);

/** A heap with these chunks from `offset` on, and `front` at its start. All the rest is in use. */
export function placed(offset: number, chunks: Picture, front: Picture = []): Picture {
  const upToThem = [...front, ...padding(offset - HEAP_START - sizeOf(front)), ...chunks];
  const left = HEAP_SIZE - sizeOf(upToThem);
  return left === 0 ? upToThem : [...upToThem, used(MIN_CHUNK), ...padding(left - MIN_CHUNK)];
}

export const allocating = (size: number, offset: number, chunks: Picture): Case => ({
  heap: placed(offset, chunks),
  allocate: size,
});

/** Frees the first of `chunks` that is in use. */
export function freeing(offset: number, chunks: Picture, front: Picture = []): Case {
  const heap = placed(offset, chunks, front);
  return { heap, free: heap.indexOf(chunks.find((chunk) => chunk.used) as Picture[number]) };
}

/** The plainest call of each flag. */
export const PLAIN = {
  create: { call: 'create' },
  import: { heap: placed(LOW_OFFSET, [free(24)]), call: 'import' },
  export: {
    after: { heap: placed(LOW_OFFSET, [free(24)]), call: 'import', file: 'old.bin' },
    call: 'export',
  },
  stats: { heap: placed(LOW_OFFSET, [free(24)]), call: 'stats' },
  allocate: allocating(20, LOW_OFFSET, [free(24)]),
  free: freeing(LOW_OFFSET, [used(24)]),
} as const satisfies Record<string, Case>;

/** The same calls on another map, which differs in its chunks in use and its free bytes. */
export const ON_ANOTHER_MAP = {
  stats: { heap: placed(LOW_OFFSET, [used(24), free(0x7000)]), call: 'stats' },
  allocate: allocating(20, LOW_OFFSET, [free(24), used(12), free(40)]),
  free: freeing(LOW_OFFSET, [used(24), used(12), free(40)]),
} as const satisfies Record<string, Case>;
