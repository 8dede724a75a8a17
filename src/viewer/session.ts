import { type Survey, survey } from '../check/check.js';
import { MemMapError } from '../errors.js';
import { HEAP_START, WORD } from '../format/layout.js';
import { type Frame, History } from '../history/history.js';
import type { Action } from '../history/map-editor.js';
import { MemoryMap } from '../map/memory-map.js';
import { nameDataChange } from '../render/effect.js';
import { type Mark, Scene } from './scene.js';

/** One map or trace that the page has open, and the step that it stands at. */
export interface Sheet {
  readonly title: string;
  /** The file that its first map came from; null for a new map. */
  readonly source: string | null;
  readonly history: History;
  readonly isReplay?: boolean;
  /** What to say, and to mark, before the first step. */
  readonly remarks?: readonly string[];
  readonly marks?: readonly Mark[];
  step: number;
}

export const newMap = (): Survey => survey(MemoryMap.create().bytes);

export const mapSheet = (source: string | null, map: Survey): Sheet => ({
  title: source ?? 'New heap',
  source,
  history: new History(map),
  step: 0,
});

/** The sheet being worked on. A trace's steps and a person's actions are one history, so undoing is stepping back. */
export class Session {
  readonly scene: Scene;
  sheet: Sheet;
  frame: Frame;
  /** Why the last thing asked for was refused; empty if it was not. */
  refusal = '';
  readonly #listeners: (() => void)[] = [];

  constructor(sheet: Sheet) {
    this.sheet = sheet;
    this.frame = sheet.history.frameAt(0);
    this.scene = new Scene(this.frame.survey);
  }

  get steps(): number {
    return this.sheet.history.actions.length;
  }

  /** Adds a view of the sheet, the step or the refusal. It is drawn before the scene's views. */
  onChange(draw: () => void): void {
    this.#listeners.push(draw);
  }

  open(sheet: Sheet): void {
    this.sheet = sheet;
    this.scene.selected = firstOfInterest(sheet);
    this.goTo(sheet.step);
  }

  goTo(step: number): void {
    const { sheet, scene } = this;
    sheet.step = Math.min(Math.max(step, 0), this.steps);
    this.frame = sheet.history.frameAt(sheet.step);
    this.refuse('');
    const marks = sheet.step === 0 ? (sheet.marks ?? []) : marksOf(this.frame);
    scene.show(this.frame.survey, marks, this.frame.focus ?? scene.selected);
  }

  /** Takes the action that `make` gives as the next step. If either is refused, it only says why. */
  act(make: () => Action): void {
    try {
      this.sheet.history.branch(this.sheet.step, make());
      this.goTo(this.sheet.step + 1);
    } catch (error) {
      if (!(error instanceof MemMapError)) throw error;
      this.refuse(error.message);
    }
  }

  refuse(message: string): void {
    this.refusal = message;
    for (const draw of this.#listeners) draw();
  }
}

export function firstOfInterest({ marks, history }: Sheet): number {
  return (
    marks?.find(({ offset }) => offset >= HEAP_START)?.offset ??
    history.initial.problems[0]?.offset ??
    HEAP_START
  );
}

function marksOf({ changes, data }: Frame): Mark[] {
  return [
    ...changes.map(({ offset, field, before, after }) => ({
      offset,
      length: WORD,
      name: field,
      note: `${before} → ${after}`,
    })),
    ...data.map((change) => ({ ...change, name: nameDataChange(change), note: 'data' })),
  ].sort((a, b) => a.offset - b.offset);
}
