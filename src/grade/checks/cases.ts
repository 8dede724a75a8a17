/**
 * A case is a picture of a heap, and one call to make on it. Sizes in a picture include the tags.
 *
 *   { heap: [used(8), free(24), used(8)], allocate: 16 }
 *
 *   72        80                 104       112                  65536
 *   | 8, used | 24, free         | 8, used | the rest, free ... |
 */
import { addressOf, type Chunk, HEAP_SIZE, HEAP_START, MIN_CHUNK } from '../../format/layout.js';
import { MAP_NAME } from '../../format/names.js';
import type { Call, Plan, Spelling, Step } from '../plans.js';

/** As a size: all the bytes that the other chunks leave. A picture without it ends in a free chunk of them, if there are any. */
export const REST = 'rest';

export type Picture = readonly { readonly size: number | typeof REST; readonly used: boolean }[];

export const used = (size: number | typeof REST): Picture[number] => ({ size, used: true });
export const free = (size: number | typeof REST): Picture[number] => ({ size, used: false });

/** Chunks with a small one in use on each side of each, so that none merges with another. */
export const apart = (...chunks: Picture): Picture => [
  used(MIN_CHUNK),
  ...chunks.flatMap((chunk) => [chunk, used(MIN_CHUNK)]),
];

export type Case = {
  /** Without a heap, there is no map. */
  readonly heap?: Picture;
  /** The map's name, if it is not `MAP_NAME`. */
  readonly file?: string;
  /** The map is cut to this many bytes before the call. */
  readonly cutTo?: number;
  /** The call is made as on this heap, but the map is not there. */
  readonly isMapMissing?: boolean;
  readonly spelling?: Spelling;
  /** What is done first. Only the call of the case itself is judged. */
  readonly after?: Case;
  /** If the call writes no file, the case does not count. */
  readonly mayWriteNothing?: boolean;
  /** If the call writes no file and this one does, this one is judged in its place. */
  readonly otherwise?: Case;
  /** If the call goes right, but its output or exit code reads as a complaint, this one is judged in its place. */
  readonly ifItComplains?: Case;
  /** Doing nothing is right here, so this case earns no pass. But there is no pass unless it leaves a sound map. */
  readonly isPrecondition?: boolean;
  /** The report shows what this call printed, for a person to judge. */
  readonly isSample?: boolean;
} & (
  | { readonly call: 'create' | 'import' | 'stats' }
  | { readonly call: 'export'; readonly from?: string }
  /** The bytes to ask for. */
  | { readonly allocate: number }
  /** The chunk to free, counted from 0 in the picture. `offset` is added to its address. */
  | { readonly free: number; readonly offset?: number }
);

export function planOf(testCase: Case): Plan {
  const { heap, file = MAP_NAME, cutTo, isMapMissing, after, spelling } = testCase;
  const chunks = chunksOf(heap ?? []);
  const steps: Step[] = after === undefined ? [] : [...planOf(after)];
  if (heap !== undefined && !isMapMissing) steps.push({ kind: 'write', file, chunks });
  if (cutTo !== undefined) steps.push({ kind: 'cut', file, length: cutTo });
  return [...steps, { ...callOf(testCase, file, chunks), ...(spelling && { spelling }) }];
}

function callOf(testCase: Case, file: string, chunks: readonly Chunk[]): Call {
  if ('allocate' in testCase) return { kind: 'allocate', file, size: testCase.allocate };
  if ('free' in testCase) {
    return { kind: 'free', file, address: addressOf(chunks[testCase.free].start) + (testCase.offset ?? 0) };
  }
  if (testCase.call === 'export') return { kind: 'export', file, from: testCase.from };
  return { kind: testCase.call, file };
}

function chunksOf(picture: Picture): Chunk[] {
  const whole = picture.some(({ size }) => size === REST) ? picture : [...picture, free(REST)];
  const rest = whole.reduce((left, { size }) => (size === REST ? left : left - size), HEAP_SIZE);
  const chunks: Chunk[] = [];
  let start = HEAP_START;
  for (const { size, used } of whole) {
    const chunk = { start, size: size === REST ? rest : size, used };
    if (chunk.size > 0) chunks.push(chunk);
    start += chunk.size;
  }
  return chunks;
}
