import type { MapAnalysis } from '../check/check.js';
import { InvalidArgumentError, LimitError } from '../errors.js';
import { type Effect, effectOf } from '../inspect/effect.js';
import { noRoom } from '../map/commands.js';
import type { Operation } from '../trace/operation.js';
import { describeStep } from './describe-step.js';
import { type Action, MapEditor } from './map-editor.js';

/** A step is reached by taking all those before it, so their number is limited. */
export const MAX_STEPS = 100_000;

/** What one step did to the map. */
export interface StepResult extends Effect {
  readonly before: MapAnalysis;
  readonly after: MapAnalysis;
  readonly sentence: string;
  /** The offset that the step was about, in the map after it; null if it was about none. */
  readonly focus: number | null;
  /** The same in the map before it. They differ when a resize moves a chunk. */
  readonly focusBefore: number | null;
}

/** The figures after one step. */
export interface StepTotals {
  readonly liveBytes: number;
  readonly fragmentation: number;
  /** False if the step found no room, or had nothing to do. */
  readonly isDone: boolean;
}

/** A map and the actions taken on it, by a trace or by hand. It keeps no snapshots: a step is reached by running up to it. */
export class MapHistory {
  readonly initial: MapAnalysis;
  readonly actions: Action[] = [];
  /** One for each step, from 0. */
  readonly totals: StepTotals[];
  /** The editor that gave the last result, and the step that it stands at. Playing forward carries on with it. */
  #resumable: { editor: MapEditor; step: number } | null = null;

  constructor(initial: MapAnalysis, operations: readonly Operation[] = []) {
    this.initial = initial;
    const editor = new MapEditor(initial);
    this.totals = [totalsOf(editor, true)];
    /** By id. An id that is not here holds null. */
    const addresses = new Map<number, number>();
    for (const { id, size } of operations) {
      const action = actionOf(size, addresses.get(id) ?? null);
      const address = editor.take(action);
      if (action.kind === 'free') addresses.delete(id);
      else if (address !== null) addresses.set(id, address);
      this.actions.push(action);
      this.totals.push(totalsOf(editor, address !== null));
    }
  }

  /** Makes `action` the step after `step`, in place of all that came later. If it is refused, it throws and nothing changes. */
  branch(step: number, action: Action): void {
    if (step >= MAX_STEPS) throw tooManySteps();
    if (action.kind === 'write' && action.text === '')
      throw new InvalidArgumentError('the text is missing, so there is nothing to write');
    const editor = this.#editorAt(step);
    if (editor.take(action) === null && 'size' in action) noRoom(editor.map, action);
    this.actions.splice(step, Infinity, action);
    this.totals.splice(step + 1, Infinity, totalsOf(editor, true));
  }

  /** Steps count from 1. Step 0 is the initial map, and has no result. */
  resultOf(step: number): StepResult {
    const action = this.actions[step - 1];
    const editor = this.#editorAt(step - 1);
    const before = editor.file;
    const address = 'address' in action ? action.address : null;
    const focus = editor.take(action) ?? address;
    const after = editor.file;
    this.#resumable = { editor, step };
    const effect = withTextAsWritten(action, effectOf(before, after));
    const sentence = describeStep(action, before, after, effect);
    return { before, after, focus, focusBefore: address ?? focus, sentence, ...effect };
  }

  /** The caller may change the editor, so none is handed out twice. */
  #editorAt(step: number): MapEditor {
    const last = this.#resumable;
    this.#resumable = null;
    const { editor, step: from } =
      last !== null && last.step <= step ? last : { editor: new MapEditor(this.initial), step: 0 };
    for (let index = from; index < step; index++) editor.take(this.actions[index]);
    return editor;
  }
}

export const tooManySteps = (): LimitError =>
  new LimitError(`a page takes at most ${MAX_STEPS} operations; shorten the trace`);

/** Maps are compared in whole words, which would make 6 bytes of "hello". */
function withTextAsWritten(action: Action, effect: Effect): Effect {
  if (action.kind !== 'write') return effect;
  const { length } = new TextEncoder().encode(action.text);
  return { ...effect, data: effect.data.map(({ address }) => ({ address, offset: address, length })) };
}

const totalsOf = (editor: MapEditor, isDone: boolean): StepTotals => ({
  liveBytes: editor.liveBytes,
  fragmentation: editor.fragmentation,
  isDone,
});

/** What it takes for an id that holds `address` to hold `size` bytes. */
function actionOf(size: number, address: number | null): Action {
  if (address === null) return size === 0 ? { kind: 'nothing' } : { kind: 'allocate', size };
  return size === 0 ? { kind: 'free', address } : { kind: 'resize', address, size };
}
