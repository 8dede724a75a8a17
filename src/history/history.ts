import type { Survey } from '../check/check.js';
import { LimitError } from '../errors.js';
import { type Effect, effectOf } from '../inspect/effect.js';
import { describeCall } from '../inspect/explain.js';
import { noRoom } from '../map/commands.js';
import { counted } from '../syntax.js';
import { MapAllocator } from '../trace/allocators.js';
import type { Operation } from '../trace/operation.js';
import { Replay } from '../trace/replay.js';
import { type Action, MapEditor } from './map-editor.js';

/** A step is reached by taking all those before it, so their number is limited. */
export const MAX_STEPS = 100_000;

/** The map after some number of steps, and what the last of them did. */
export interface Frame extends Effect {
  readonly survey: Survey;
  readonly sentence: string;
  /** The offset that the step was about; null if it was about none. */
  readonly focus: number | null;
}

/** The figures after one step. */
export interface Point {
  readonly liveBytes: number;
  readonly fragmentation: number;
  /** False if the step found no room, or had nothing to do. */
  readonly isDone: boolean;
}

/** A map and the actions taken on it, by a trace or by hand. It keeps no snapshots: a step is reached by running up to it. */
export class History {
  readonly initial: Survey;
  readonly actions: Action[] = [];
  /** One for each step, from 0. */
  readonly points: Point[];

  constructor(initial: Survey, operations: readonly Operation[] = []) {
    this.initial = initial;
    const editor = new MapEditor(initial);
    this.points = [pointOf(editor, true)];
    if (operations.length === 0) return;
    const replay = new Replay(new MapAllocator(new MapEditor(initial).map));
    for (const operation of operations) {
      const action = actionOf(operation, replay.addressOf(operation.id));
      replay.run(operation);
      this.actions.push(action);
      this.points.push(pointOf(editor, editor.take(action) !== null));
    }
  }

  /** Makes `action` the step after `step`, in place of all that came later. If it is refused, it throws and nothing changes. */
  branch(step: number, action: Action): void {
    if (step >= MAX_STEPS) throw tooManySteps();
    const editor = this.#editorAt(step);
    if (editor.take(action) === null && 'size' in action) noRoom(editor.map, action);
    this.actions.splice(step, Infinity, action);
    this.points.splice(step + 1, Infinity, pointOf(editor, true));
  }

  frameAt(step: number): Frame {
    if (step === 0) return { survey: this.initial, sentence: '', focus: null, changes: [], data: [] };
    const action = this.actions[step - 1];
    const editor = this.#editorAt(step - 1);
    const before = editor.file;
    const focus = editor.take(action);
    const survey = editor.file;
    const effect = effectOf(before, survey);
    return { survey, focus, sentence: describe(action, before, survey, effect), ...effect };
  }

  #editorAt(step: number): MapEditor {
    const editor = new MapEditor(this.initial);
    for (let index = 0; index < step; index++) editor.take(this.actions[index]);
    return editor;
  }
}

export const tooManySteps = (): LimitError =>
  new LimitError(`a page takes at most ${MAX_STEPS} operations; shorten the trace`);

const pointOf = (editor: MapEditor, isDone: boolean): Point => ({
  liveBytes: editor.liveBytes,
  fragmentation: editor.fragmentation,
  isDone,
});

/** `address` is what the operation's id holds before it. */
function actionOf({ size }: Operation, address: number | null): Action {
  if (address === null) return size === 0 ? { kind: 'nothing' } : { kind: 'allocate', size };
  return size === 0 ? { kind: 'free', address } : { kind: 'resize', address, size };
}

function describe(action: Action, before: Survey, after: Survey, { changes }: Effect): string {
  switch (action.kind) {
    case 'write':
      return `The text is written at address ${action.address}, in ${counted(new TextEncoder().encode(action.text).length, 'byte')}.`;
    case 'edit': {
      const verdict =
        after.problems.length === 0
          ? 'the map is valid'
          : `the checker finds ${counted(after.problems.length, 'problem')}`;
      return `The word at ${action.offset} is set to ${action.word} by hand, and ${verdict}.`;
    }
    case 'repair': {
      const doubts = before.chunks.filter((chunk) => chunk.uncertain).map(({ start }) => start);
      const kept =
        doubts.length === 0
          ? ''
          : `; the chunks at ${doubts.join(', ')} are uncertain, so they are kept in use`;
      return `The repair rewrites ${counted(changes.length, 'word')}${kept}.`;
    }
    case 'nothing':
      return 'This step frees a null pointer or asks for 0 bytes, so there is nothing to do.';
    default:
      return describeCall(action, before.chunks, after.chunks);
  }
}
