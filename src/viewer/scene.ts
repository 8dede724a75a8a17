import type { Survey } from '../check/check.js';
import type { FoundChunk } from '../check/evidence.js';
import { chunkAround } from '../format/layout.js';

/** What every view shows: one map, with one place in it selected. */
export class Scene {
  survey: Survey;
  /** An offset in the map: in a chunk, or in a bin header. */
  selected: number;
  readonly #views: (() => void)[] = [];

  constructor(survey: Survey, selected: number) {
    this.survey = survey;
    this.selected = selected;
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
    this.show(this.survey, offset);
  }

  show(survey: Survey, selected: number): void {
    this.survey = survey;
    this.selected = selected;
    for (const draw of this.#views) draw();
  }
}
