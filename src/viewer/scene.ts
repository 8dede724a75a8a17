import type { Survey } from '../check/check.js';
import type { FoundChunk } from '../check/found-chunk.js';
import { chunkAround, HEAP_START } from '../format/layout.js';

/** Bytes to point out, and what to say of them. */
export interface Mark {
  readonly offset: number;
  readonly length: number;
  readonly name: string;
  /** Short, to stand beside the word's value. */
  readonly note: string;
}

/** What a set of views shows: one map, with some words marked and one place selected. */
export class Scene {
  survey: Survey;
  marks: readonly Mark[] = [];
  /** An offset in the map: in a chunk, or in a bin header. */
  selected = HEAP_START;
  readonly #views: (() => void)[] = [];

  constructor(survey: Survey) {
    this.survey = survey;
  }

  /** Undefined when a bin header is selected. */
  get chunk(): FoundChunk | undefined {
    return chunkAround(this.survey.chunks, this.selected);
  }

  /** Adds a view, to be drawn at each change. */
  onChange(draw: () => void): void {
    this.#views.push(draw);
  }

  select(offset: number): void {
    this.show(this.survey, this.marks, offset);
  }

  show(survey: Survey, marks: readonly Mark[], selected: number): void {
    this.survey = survey;
    this.marks = marks;
    this.selected = selected;
    for (const draw of this.#views) draw();
  }
}
