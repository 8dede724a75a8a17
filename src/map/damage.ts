/** The errors of a call that meets a spoilt tag or link, or a bad address. */
import { checkMap } from '../check/check.js';
import { DamagedMapError, type Problem, type Rule } from '../check/problem.js';
import type { MemMapError } from '../errors.js';
import { NATIVE } from '../format/dialect.js';
import { differingFields, type FieldChange, nameField } from '../format/fields.js';
import { MapImage } from '../format/image.js';
import {
  BIN_HEADER_SIZE,
  BIN_HEADERS,
  type Chunk,
  HEAP_START,
  isChunkSize,
  isUsedTag,
  MAP_SIZE,
  sizeInTag,
  WORD,
} from '../format/layout.js';
import { Words } from '../format/words.js';
import { badAddress } from './bad-address.js';
import type { Heap } from './heap.js';

/**
 * Names every spoilt word, first those of the chunk or bin header `node`, or that lead to it.
 * The tables know what each tag and link should hold, so this is exact.
 */
export function damageAt(heap: Heap, node: number): DamagedMapError {
  const chunks = chunksOf(heap);
  const end = node + Math.max(sizeInTag(heap.tags[node]), BIN_HEADER_SIZE);
  // From the footer before the node to its own last word; or a link that should lead to it.
  const isNear = ({ offset, after }: FieldChange): boolean =>
    (offset >= node - WORD && offset < end) || after === node;
  const spoilt = spoiltFields(heap, chunks);
  const nearestFirst = [...spoilt.filter(isNear), ...spoilt.filter((change) => !isNear(change))];
  const [first, ...others] = nearestFirst.map(asProblem);
  const hint = checkMap(heap.bytes, NATIVE).ok
    ? '; the bytes are a valid map, so if something else has changed them, call reload()'
    : '';
  return new DamagedMapError([{ ...first, message: first.message + hint }, ...others]);
}

/** For an address that the tables do not have. Damage is told first, because it may be the reason. */
export function notAllocated(heap: Heap, address: number): MemMapError {
  const chunks = chunksOf(heap);
  return spoiltFields(heap, chunks).length > 0 ? damageAt(heap, HEAP_START) : badAddress(address, chunks);
}

/** The tags and links that are wrong. Each change goes from what the map holds to what it should hold. */
function spoiltFields(heap: Heap, chunks: readonly Chunk[]): FieldChange[] {
  const freeChunks: Chunk[] = [];
  for (const header of BIN_HEADERS) {
    for (let node = heap.nextNode[header]; node !== header; node = heap.nextNode[node]) {
      freeChunks.push(chunkAt(heap, node));
    }
  }
  const right = new MapImage(new Uint8Array(MAP_SIZE), NATIVE);
  right.writeStructure([...freeChunks, ...chunks.filter((chunk) => chunk.used)]);
  return differingFields(new Words(heap.bytes, NATIVE.endian), right.words, chunks);
}

function asProblem(change: FieldChange): Problem {
  const { offset, part, before, after } = change;
  const tagRule = isChunkSize(sizeInTag(before)) ? 'tag-mismatch' : 'bad-size';
  const rule: Rule = part === 'header' || part === 'footer' ? tagRule : `${part}-link`;
  return { rule, offset, message: `${nameField(change)} holds ${before}; expected ${after}` };
}

function chunksOf(heap: Heap): Chunk[] {
  const chunks: Chunk[] = [];
  for (let start = HEAP_START; start < MAP_SIZE; start += chunks[chunks.length - 1].size) {
    chunks.push(chunkAt(heap, start));
  }
  return chunks;
}

function chunkAt({ tags }: Heap, start: number): Chunk {
  return { start, size: sizeInTag(tags[start]), used: isUsedTag(tags[start]) };
}
