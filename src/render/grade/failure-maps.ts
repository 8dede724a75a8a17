/** The maps and the call of a failure, as the page carries them. The page knows dialects, but not a program's readings. */

import { endByHeader } from '../../check/walk.js';
import { isSameBytes } from '../../format/bytes.js';
import type { Dialect } from '../../format/dialect.js';
import { MapImage } from '../../format/image.js';
import { type Chunk, HEAP_START, isUsedTag, MAP_SIZE } from '../../format/layout.js';
import { Words } from '../../format/words.js';
import { argumentsOf, type Convention, encodeHeap } from '../../grade/convention/convention.js';
import type { Failure } from '../../grade/explain/failure.js';
import { FoundMap } from '../../grade/judge/found-map.js';
import { allocationAt } from '../../grade/judge/legal.js';
import type { HeapCall } from '../../inspect/explain.js';
import { type Packed, pack } from '../packed-map.js';
import { printable } from '../text.js';

export type FailureMapId = 'before' | 'legal' | 'found';

export interface FailureMaps {
  readonly dialect: Dialect;
  /** A map is null where there was none. */
  readonly maps: Readonly<Record<FailureMapId, Packed | null>>;
  readonly call?: FailedCall;
  /** It is there if the program reads the rules in a way that shows in these maps. */
  readonly conversion?: Conversion;
}

export interface FailedCall {
  /** As the program was given them, such as "-f map.bin -p 50". */
  readonly args: string;
  /** What they mean in our terms. Null unless they allocate, or free a chunk in use. */
  readonly meaning: HeapCall | null;
}

/** How a failure's maps were put into our convention. */
export interface Conversion {
  /** The maps that are left as they were, since they are broken in the program's own convention too. */
  readonly unconverted: readonly FailureMapId[];
  /** The offsets of the wrong words whose values mean something else in our convention. */
  readonly reinterpreted: readonly number[];
}

const IDS: readonly FailureMapId[] = ['before', 'legal', 'found'];

export function failureMaps(failure: Failure): FailureMaps {
  const { convention, maps, words } = failure;
  const ours = eachMap((id) => maps[id] && inOurConvention(maps[id], convention));
  const pairs = IDS.flatMap((id) => (maps[id] && ours[id] ? [[maps[id], ours[id]]] : []));
  const isRewritten = (offset: number): boolean => pairs.some(([own, our]) => own[offset] !== our[offset]);
  const isAnyRewritten = pairs.some(([own, our]) => !isSameBytes(own, our));
  const conversion = {
    unconverted: IDS.filter((id) => maps[id] !== null && ours[id] === null),
    reinterpreted: words.map(({ offset }) => offset).filter((at) => isRewritten(at) || isRewritten(at + 1)),
  };
  return {
    dialect: convention.dialect,
    maps: eachMap((id) => maps[id] && pack(ours[id] ?? maps[id])),
    call: failedCall(failure),
    conversion: isAnyRewritten ? conversion : undefined,
  };
}

const eachMap = <T>(valueFor: (id: FailureMapId) => T): Record<FailureMapId, T> => ({
  before: valueFor('before'),
  legal: valueFor('legal'),
  found: valueFor('found'),
});

/**
 * The same heap in the same dialect, with its tags and links as our rules have them.
 * Null unless the map is just what the program's convention makes of its chunks, as otherwise this would hide a fault.
 */
function inOurConvention(bytes: Uint8Array, convention: Convention): Uint8Array | null {
  const inAddressOrder = chunksByHeaders(new Words(bytes, convention.dialect.endian));
  if (inAddressOrder === null) return null;
  const chunks = inRingOrder(inAddressOrder, new FoundMap(bytes, convention));
  if (!isSameBytes(encodeHeap(chunks, convention, bytes), bytes)) return null;
  const image = new MapImage(bytes.slice(), convention.dialect);
  image.writeStructure(chunks);
  return image.bytes;
}

function chunksByHeaders(words: Words): Chunk[] | null {
  const chunks: Chunk[] = [];
  for (let start = HEAP_START; start < MAP_SIZE; ) {
    const end = endByHeader(words, start);
    if (end === null) return null;
    chunks.push({ start, size: end - start, used: isUsedTag(words.get(start)) });
    start = end;
  }
  return chunks;
}

function inRingOrder(chunks: readonly Chunk[], map: FoundMap): Chunk[] {
  const free = chunks.filter(({ used }) => !used).map(({ start }) => start);
  const linked = [...map.binsReaching(free, 'forward').keys()];
  return chunks.toSorted((a, b) => linked.indexOf(a.start) - linked.indexOf(b.start));
}

function failedCall({ call, convention, diagnosis }: Failure): FailedCall {
  const args = printable(argumentsOf(call, convention).join(' '));
  if (call.kind === 'allocate') return { args, meaning: { kind: 'allocate', size: call.size } };
  const isRightFree = call.kind === 'free' && allocationAt(call.address, diagnosis.before) !== undefined;
  return { args, meaning: isRightFree ? { kind: 'free', address: call.address } : null };
}
