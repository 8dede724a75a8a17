import { WORD } from '../../format/layout.js';
import type { StepResult } from '../../history/history.js';
import type { Action } from '../../history/map-editor.js';
import { nameDataChange } from '../../render/effect.js';
import { firstOfInterest, type MarkedMap, ShownMap } from '../picture/shown-map.js';
import { firstMapOf, type OpenMap } from './open-map.js';

/** The map being worked on. A trace's steps and a person's actions are one history, so undoing is stepping back. */
export class PageState {
  readonly shown: ShownMap;
  current: OpenMap;
  /** What the step that is shown did; null at step 0. */
  result: StepResult | null = null;
  readonly #views: (() => void)[] = [];

  constructor(current: OpenMap) {
    this.current = current;
    this.shown = new ShownMap(firstMapOf(current));
  }

  get steps(): number {
    return this.current.history.actions.length;
  }

  /** Adds a view to be drawn at each change of map or step, but not of the selection. */
  onStep(draw: () => void): void {
    this.#views.push(draw);
  }

  switchTo(map: OpenMap): void {
    this.current = map;
    this.shown.selected = map.selected ?? firstOfInterest(firstMapOf(map));
    this.goTo(map.step);
  }

  /** Without an offset to `select`, it selects what that step was about. */
  goTo(step: number, select: number | null = null): void {
    const { current, shown } = this;
    current.step = Math.min(Math.max(step, 0), this.steps);
    const result = current.step === 0 ? null : current.history.resultOf(current.step);
    this.result = result;
    for (const draw of this.#views) draw();
    const map = result === null ? firstMapOf(current) : markChanges(result);
    shown.show(map, select ?? result?.focus ?? shown.selected);
  }

  goBy(steps: number): void {
    this.goTo(this.current.step + steps);
  }

  /** Takes the last step back, and selects what it was about, such as the chunk that is no longer freed. */
  undo(): void {
    if (this.result !== null) this.goTo(this.current.step - 1, this.result.focusBefore);
  }

  redo(): void {
    if (this.current.step < this.steps) this.goBy(1);
  }

  /** Takes the action as the next step. If it is refused, this throws and nothing changes. */
  take(action: Action): void {
    this.current.history.branch(this.current.step, action);
    this.goBy(1);
  }
}

function markChanges({ before, after, changes, data }: StepResult): MarkedMap {
  const words = changes.map((change) => ({
    offset: change.offset,
    length: WORD,
    name: change.field,
    note: `${change.before} → ${change.after}`,
  }));
  const userData = data.map((change) => ({ ...change, name: nameDataChange(change), note: 'data' }));
  return { analysis: after, before, marks: [...words, ...userData].sort((a, b) => a.offset - b.offset) };
}
