import type { Survey } from '../check/check.js';
import { LimitError } from '../errors.js';
import { type Effect, effectOf } from '../inspect/effect.js';
import { describeCall } from '../inspect/explain.js';
import { noRoom } from '../map/commands.js';
import { counted } from '../syntax.js';
import { type Action, Desk } from './desk.js';
import { MapHeap } from './heaps.js';
import type { Operation } from './parse.js';
import { Replay } from './replay.js';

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
    const desk = new Desk(initial);
    this.points = [pointOf(desk, true)];
    if (operations.length === 0) return;
    const replay = new Replay(new MapHeap(new Desk(initial).map));
    for (const operation of operations) {
      const action = actionOf(operation, replay.addressOf(operation.id));
      replay.run(operation);
      this.actions.push(action);
      this.points.push(pointOf(desk, desk.take(action) !== null));
    }
  }

  /** Makes `action` the step after `step`, in place of all that came later. If it is refused, it throws and nothing changes. */
  branch(step: number, action: Action): void {
    if (step >= MAX_STEPS) throw tooManySteps();
    const desk = this.#deskAt(step);
    if (desk.take(action) === null && 'size' in action) noRoom(desk.map, action);
    this.actions.splice(step, Infinity, action);
    this.points.splice(step + 1, Infinity, pointOf(desk, true));
  }

  frameAt(step: number): Frame {
    if (step === 0) return { survey: this.initial, sentence: '', focus: null, changes: [], data: [] };
    const action = this.actions[step - 1];
    const desk = this.#deskAt(step - 1);
    const before = desk.file;
    const focus = desk.take(action);
    const survey = desk.file;
    const effect = effectOf(before, survey);
    return { survey, focus, sentence: describe(action, before, survey, effect), ...effect };
  }

  #deskAt(step: number): Desk {
    const desk = new Desk(this.initial);
    for (let index = 0; index < step; index++) desk.take(this.actions[index]);
    return desk;
  }
}

export const tooManySteps = (): LimitError =>
  new LimitError(`a page takes at most ${MAX_STEPS} operations; shorten the trace`);

const pointOf = (desk: Desk, isDone: boolean): Point => ({
  liveBytes: desk.liveBytes,
  fragmentation: desk.fragmentation,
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
