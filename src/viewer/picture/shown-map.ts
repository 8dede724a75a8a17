import type { MapAnalysis } from '../../check/check.js';
import type { FoundChunk } from '../../check/found-chunk.js';
import { binAt, chunkAround, HEAP_START } from '../../format/layout.js';
import { nameBinSizes } from '../../format/names.js';
import { chunkTitle } from '../../render/hex-dump.js';

/** Bytes to point out, and what to say of them. */
export interface Mark {
  readonly offset: number;
  readonly length: number;
  readonly name: string;
  /** Short, to stand beside the word's value. */
  readonly note: string;
}

/** A map, with what is to be pointed out in it. */
export interface MarkedMap {
  readonly analysis: MapAnalysis;
  readonly marks: readonly Mark[];
  /** The map as it was a step ago; null if no step led to this one. */
  readonly before: MapAnalysis | null;
}

/** The map that a set of views shows, and the place that is selected in all of them. */
export class ShownMap {
  map: MarkedMap;
  /** An offset in the map: in a chunk, or in a bin header. */
  selected: number;
  readonly #views: (() => void)[] = [];

  constructor(map: MarkedMap) {
    this.map = map;
    this.selected = firstOfInterest(map);
  }

  /** Undefined when a bin header is selected. */
  get chunk(): FoundChunk | undefined {
    return chunkAround(this.map.analysis.chunks, this.selected);
  }

  get selectionTitle(): string {
    const { chunk } = this;
    return chunk === undefined ? binTitle(binAt(this.selected)) : chunkTitle(chunk);
  }

  /** Adds a view, to be drawn at each change. */
  onChange(draw: () => void): void {
    this.#views.push(draw);
  }

  select(offset: number): void {
    this.show(this.map, offset);
  }

  show(map: MarkedMap, selected: number): void {
    this.map = map;
    this.selected = selected;
    for (const draw of this.#views) draw();
  }
}

export const binTitle = (bin: number): string => `Header of bin ${bin}, for ${nameBinSizes(bin)} bytes`;

/** What to select when a map is first shown. A marked free chunk comes first, since it has links to draw. */
export function firstOfInterest({ marks, analysis }: MarkedMap): number {
  const inFreeChunk = marks.find(({ offset }) => chunkAround(analysis.chunks, offset)?.used === false);
  const inHeap = marks.find(({ offset }) => offset >= HEAP_START);
  return (inFreeChunk ?? inHeap ?? marks[0] ?? analysis.problems[0])?.offset ?? HEAP_START;
}
