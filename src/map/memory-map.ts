import { analyseValidMap, inRingOrder, type MapAnalysis } from '../check/check.js';
import { InvalidArgumentError, isBytes } from '../errors.js';
import { type Dialect, dialectWith, isSameDialect, NATIVE } from '../format/dialect.js';
import { MapImage } from '../format/image.js';
import { type Chunk, capacityOf, EMPTY_HEAP, MAP_SIZE } from '../format/layout.js';
import type { OwnBytes } from '../format/words.js';
import { allocate, release, resize, usedSizeAt } from './allocator.js';
import { type Heap, heapOf } from './heap.js';
import { largestSize } from './size-set.js';
import { type BinStats, binStatsOf, type Stats, statsOf } from './stats.js';
import { requireAttached, requireSize } from './verify.js';

/** A bin with the free chunks on its ring. */
export interface Bin extends BinStats {
  /** In ring order: by size, and among equals the oldest first. */
  readonly chunks: readonly Chunk[];
}

/**
 * A heap in 65,536 bytes. An *address* is the offset of an allocation's user data in `bytes`.
 *
 * A call that throws, or gives null for lack of room, leaves the bytes as they were. No stray write can
 * make a call change or overlap another allocation: one that meets a spoilt tag or link throws DamagedMapError.
 */
export class MemoryMap {
  /** The heap itself: at every moment a valid map file, with `chunk` links, little-endian. */
  readonly bytes: Uint8Array;
  /** The DataView over `bytes`. */
  readonly view: DataView;
  /** The dialect that the map came in, and that `toBytes` writes. */
  readonly dialect: Dialect;
  #heap: Heap;

  private constructor(analysis: MapAnalysis) {
    if (!(analysis?.image instanceof MapImage)) {
      throw new InvalidArgumentError('call MemoryMap.create() or MemoryMap.from(bytes), not new MemoryMap');
    }
    this.bytes = analysis.image.bytes;
    this.dialect = analysis.image.dialect;
    this.#heap = adopt(analysis);
    this.view = this.#heap.view;
  }

  /** An empty heap. Given `bytes`, it clears them and works in place on them. */
  static create(bytes: Uint8Array = new Uint8Array(MAP_SIZE)): MemoryMap {
    if (!isBytes(bytes) || bytes.length !== MAP_SIZE) {
      throw new InvalidArgumentError(`a map needs a Uint8Array of exactly ${MAP_SIZE} bytes`);
    }
    new MapImage(bytes.fill(0), NATIVE).writeStructure(EMPTY_HEAP);
    return MemoryMap.from(bytes, NATIVE);
  }

  /**
   * Validates a map, then works in place on it. One in another dialect is first converted, in place.
   * What `dialect` leaves out is detected.
   * @throws DamagedMapError if the bytes break any rule.
   */
  static from(bytes: Uint8Array, dialect: Partial<Dialect> = {}): MemoryMap {
    return new MemoryMap(analyseValidMap(bytes, dialect));
  }

  /** The most bytes that `malloc` could give now. It takes constant time. */
  get largestRequest(): number {
    return capacityOf(largestSize(this.#heap.freeSizes));
  }

  /**
   * Allocates at least `size` bytes, not cleared. Gives their address, or null when there is no room.
   * @throws InvalidArgumentError unless `size` is a positive integer.
   */
  malloc(size: number): number | null {
    return allocate(this.#heap, size);
  }

  /** Like `malloc(count * size)`, with every usable byte zero. */
  calloc(count: number, size = 1): number | null {
    requireSize(count);
    requireSize(size);
    const address = this.malloc(Math.min(count * size, MAP_SIZE));
    if (address !== null) this.bytes.fill(0, address, address + this.usableSize(address));
    return address;
  }

  /**
   * Resizes an allocation and keeps its data; added bytes are not cleared. With a null address it is `malloc`.
   * Gives the new address, or null when there is no room, and then the old address stays good.
   */
  realloc(address: number | null, size: number): number | null {
    return address === null ? this.malloc(size) : resize(this.#heap, address, size);
  }

  /**
   * Frees an allocation; null does nothing.
   * @throws InvalidAddressError unless `address` is exactly that of a chunk in use.
   */
  free(address: number | null): void {
    if (address !== null) release(this.#heap, address);
  }

  /** The bytes that an allocation may use: what was asked for, and up to 7 more. */
  usableSize(address: number): number {
    return capacityOf(usedSizeAt(this.#heap, address));
  }

  /** A view of an allocation's usable bytes. It is good until that address is freed or resized. */
  data(address: number): Uint8Array {
    const size = this.usableSize(address);
    return this.bytes.subarray(address, address + size);
  }

  /** Every chunk, in address order. */
  chunks(): Chunk[] {
    return [...this.#analyse().chunks];
  }

  /** All 18 bins. */
  bins(): Bin[] {
    return this.#analyse().rings.map(({ chunks }, bin) => ({ ...binStatsOf(bin, chunks), chunks }));
  }

  stats(): Stats {
    return statsOf(this.chunks());
  }

  /** A copy of the map in the dialect that it came in, or with the parts given changed. */
  toBytes(dialect: Partial<Dialect> = {}): OwnBytes {
    const analysis = this.#analyse();
    const copy = new Uint8Array(this.bytes);
    convert(analysis, copy, dialectWith(this.dialect, dialect));
    return copy;
  }

  /** Validates `bytes` again and takes them as they are now, as after `map.bytes.set(snapshot)`. */
  reload(): void {
    requireAttached(this.#heap);
    this.#heap = adopt(analyseValidMap(this.bytes));
  }

  #analyse(): MapAnalysis {
    requireAttached(this.#heap);
    return analyseValidMap(this.bytes, NATIVE);
  }
}

/** Converts a valid map to the native dialect, in place, and builds its tables. */
function adopt(analysis: MapAnalysis): Heap {
  convert(analysis, analysis.image.bytes, NATIVE);
  return heapOf(analysis);
}

/** Rewrites the tags and links in `bytes`, which hold the analysed map or a copy of it, in `dialect`. */
function convert(analysis: MapAnalysis, bytes: Uint8Array, dialect: Dialect): void {
  if (isSameDialect(analysis.image.dialect, dialect)) return;
  new MapImage(bytes, dialect).writeStructure(inRingOrder(analysis));
}
