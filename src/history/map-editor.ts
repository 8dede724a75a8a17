import { analyseMap, type MapAnalysis } from '../check/check.js';
import type { Dialect } from '../format/dialect.js';
import { Words } from '../format/words.js';
import type { HeapCall } from '../inspect/explain.js';
import { repairAnalysed } from '../inspect/repair.js';
import { dataOfSize } from '../map/commands.js';
import { MemoryMap } from '../map/memory-map.js';
import { fragmentationOf, statsOf } from '../map/stats.js';
import { MapAllocator } from '../trace/allocators.js';
import { LiveBytes } from '../trace/live-bytes.js';

/** One step of a history, whether a trace or a person took it. A trace's `f` of a null id does nothing. */
export type Action =
  | HeapCall
  | { readonly kind: 'write'; readonly address: number; readonly text: string }
  | { readonly kind: 'edit'; readonly offset: number; readonly word: number }
  | { readonly kind: 'repair' | 'nothing' };

/** A map to take actions on. An edit may damage it, and then only an edit or a repair can follow. */
export class MapEditor {
  /** It stays, even if edits make the bytes valid in another. */
  readonly #dialect: Dialect;
  /** By address. */
  readonly #live = new LiveBytes();
  /** The map is one of these two: as a file, valid or not, or loaded for calls. */
  #file: MapAnalysis;
  #loaded: { map: MemoryMap; heap: MapAllocator } | null = null;

  constructor(file: MapAnalysis) {
    this.#file = file;
    this.#dialect = file.image.dialect;
  }

  /** The map as a file in its own dialect. */
  get file(): MapAnalysis {
    return this.#loaded === null ? this.#file : analyseMap(this.#loaded.map.toBytes(), this.#dialect);
  }

  /** @throws DamagedMapError while the map is damaged. */
  get map(): MemoryMap {
    return this.#load().map;
  }

  /** As requested, of the allocations that the actions have made. */
  get liveBytes(): number {
    return this.#live.total;
  }

  get fragmentation(): number {
    const heap = this.#loaded?.heap;
    return heap
      ? fragmentationOf(heap.largestFree, heap.freeBytes)
      : statsOf(this.#file.chunks).fragmentation;
  }

  /** Gives the offset that the action was about, or null if it changed nothing, as for lack of room. */
  take(action: Action): number | null {
    switch (action.kind) {
      case 'allocate': {
        const address = this.#load().heap.allocate(action.size);
        if (address !== null) this.#live.set(address, action.size);
        return address;
      }
      case 'resize': {
        const address = this.#load().heap.resize(action, action.size);
        if (address === null) return null;
        this.#live.delete(action.address);
        this.#live.set(address, action.size);
        return address;
      }
      case 'free':
        this.#load().heap.release(action);
        this.#live.delete(action.address);
        return action.address;
      case 'write': {
        const bytes = new TextEncoder().encode(action.text);
        dataOfSize(this.map, action.address, bytes.length).set(bytes);
        return action.address;
      }
      case 'edit': {
        const edited = this.file.image.bytes.slice();
        new Words(edited, this.#dialect.endian).set(action.offset, action.word);
        this.#replace(edited);
        return action.offset;
      }
      case 'repair': {
        const { bytes, dialect, problems } = repairAnalysed(this.file);
        this.#replace(MemoryMap.from(bytes, dialect).toBytes(this.#dialect));
        return problems[0]?.offset ?? null;
      }
      case 'nothing':
        return null;
    }
  }

  #load(): { map: MemoryMap; heap: MapAllocator } {
    if (this.#loaded === null) {
      const map = MemoryMap.from(this.#file.image.bytes.slice(), this.#dialect);
      this.#loaded = { map, heap: new MapAllocator(map) };
    }
    return this.#loaded;
  }

  #replace(bytes: Uint8Array): void {
    this.#file = analyseMap(bytes, this.#dialect);
    this.#loaded = null;
  }
}
