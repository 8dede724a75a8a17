/** Makes the calls: one on a map that the grader has written, or a whole plan on the program's own maps. */

import { addressOf, type Chunk, capacityOf, MAP_SIZE } from '../format/layout.js';
import { MAP_NAME } from '../format/names.js';
import { chunkMade } from '../inspect/explain.js';
import type { Case } from './checks.js';
import { argumentsOf, type Convention, spell } from './convention.js';
import type { Fault } from './faults.js';
import { isSameBytes, judge, type Trial } from './judge.js';
import { legalHeaps, NO_FILE, type State } from './legal.js';
import type { Call, Plan, Step } from './plans.js';
import type { Outcome, Subject } from './subject.js';

/** User data that the grader put into the file: `word` and a newline, over and over. */
export interface Fill {
  readonly address: number;
  readonly length: number;
  readonly word: string;
}

/** What was done to the map. With `written`, the grader wrote a map of those chunks in place of the calls before it. */
export type Action =
  | { readonly args: readonly string[] }
  | { readonly fill: Fill }
  | { readonly written: readonly Chunk[] }
  | { readonly cutTo: number }
  | { readonly copy: readonly [from: string, to: string] };

/** A call that has been judged, and how the map that it found came about. */
export interface Run {
  readonly trial: Trial;
  /** The plan, up to that call. */
  readonly plan: Plan;
  readonly actions: readonly Action[];
}

/** Once a call has hung, the others get this share of the time limit, unless the program is slow anyway. */
const LIMIT_AFTER_HANG = 1 / 4;
const SLOWEST_CALL_FACTOR = 8;

export class Examiner {
  calls = 0;
  hangs = 0;
  readonly #subject: Subject;
  readonly #timeLimitMs: number;
  #slowestMs = 0;
  /** What `-s` printed, and for which chunks. */
  readonly #printed = new Map<string, string>();

  constructor(subject: Subject, timeLimitMs: number) {
    this.#subject = subject;
    this.#timeLimitMs = timeLimitMs;
  }

  /** Judges a case's last call alone, on the map that a right program would have by then. */
  async tryCase({ plan, cutTo }: Case, convention: Convention): Promise<Run> {
    const history = new History(convention);
    let chunks: readonly Chunk[] = [];
    for (const step of plan.slice(0, -1)) {
      const [after] = legalHeaps(history.begin(step), chunks, convention.splitsHigh);
      history.adopt(step, chunks, after);
      chunks = after;
    }
    let before = NO_FILE;
    if (chunks.length > 0) {
      const bytes = spell(chunks, convention);
      history.actions.push({ written: chunks });
      for (const chunk of chunks) if (chunk.used) history.fill(bytes, chunk);
      before = history.cut({ bytes, chunks }, cutTo);
    }
    return history.end(await this.#call(history.begin(plan[plan.length - 1]), before, convention));
  }

  /** Takes the program through a whole plan, on its own maps. It stops at the first fault, or else the last call. */
  async tryPlan({ plan, cutTo }: Case, convention: Convention, withData: boolean): Promise<Run> {
    const history = new History(convention);
    let state = NO_FILE;
    let trial: Trial | undefined;
    for (const step of plan) {
      if (!history.canTake(step)) continue;
      if (step === plan.at(-1)) state = history.cut(state, cutTo);
      trial = await this.#call(history.begin(step), state, convention);
      if (trial.faults.length > 0 || trial.legal === null || step === plan.at(-1)) break;
      if (trial.isElsewhere) history.actions.push({ copy: [convention.otherFile as string, MAP_NAME] });
      let bytes = trial.file?.bytes as Uint8Array;
      const made = history.adopt(step, state.chunks, trial.legal.chunks);
      if (made !== undefined && withData) {
        bytes = bytes.slice();
        history.fill(bytes, made);
      }
      state = { bytes, chunks: trial.legal.chunks };
    }
    return history.end(trial as Trial);
  }

  async #call(call: Call, before: State, convention: Convention): Promise<Trial> {
    const args = argumentsOf(call, convention);
    const names = [convention.otherFile ?? MAP_NAME, MAP_NAME];
    const relaxed = Math.max(this.#timeLimitMs * LIMIT_AFTER_HANG, this.#slowestMs * SLOWEST_CALL_FACTOR);
    const timeLimitMs = Math.ceil(
      this.hangs === 0 ? this.#timeLimitMs : Math.min(this.#timeLimitMs, relaxed),
    );
    const started = Date.now();
    const outcome = await this.#subject({
      args,
      files: new Map(names.flatMap((name) => (before.bytes === null ? [] : [[name, before.bytes]]))),
      keepsFolder: false,
      timeLimitMs,
    });
    const { ending, files } = outcome;
    this.calls++;
    if (ending.timedOut) this.hangs++;
    else this.#slowestMs = Math.max(this.#slowestMs, Date.now() - started);

    const saved = convention.otherFile === undefined ? undefined : files.get(convention.otherFile);
    const isElsewhere =
      saved !== undefined && !(before.bytes !== null && isSameBytes(before.bytes, saved.bytes));
    const file = isElsewhere ? saved : files.get(MAP_NAME);
    const others = new Map(
      [...files].filter(([name, { size }]) => !names.includes(name) && size === MAP_SIZE),
    );
    const trial = judge({ call, args, convention, before, ending, timeLimitMs, file, isElsewhere, others });
    const isReport = call.kind === 'stats' && before.chunks.length > 0 && trial.faults.length === 0;
    return isReport ? { ...trial, faults: this.#outputFaults(before, outcome) } : trial;
  }

  #outputFaults({ chunks }: State, { ending }: Outcome): Fault[] {
    const output = ending.stdout + ending.stderr;
    if (output.trim() === '') return [{ aspect: 'output', did: 'printed nothing' }];
    const heap = JSON.stringify(chunks);
    if (!this.#printed.has(output)) this.#printed.set(output, heap);
    if (this.#printed.get(output) === heap) return [];
    return [{ aspect: 'output', did: 'printed the same text as for a map with other chunks' }];
  }
}

/** The steps taken so far, and the address that each allocation got. */
class History {
  readonly actions: Action[] = [];
  readonly #steps: Step[] = [];
  readonly #addresses = new Map([[0, 0]]);
  readonly #convention: Convention;

  constructor(convention: Convention) {
    this.#convention = convention;
  }

  /** An allocation that found no room, or that shrinking has dropped, cannot be freed. */
  canTake(step: Step): boolean {
    return step.kind !== 'free' || this.#addresses.has(step.id);
  }

  begin(step: Step): Call {
    const call: Call =
      step.kind === 'free'
        ? { kind: 'free', address: (this.#addresses.get(step.id) as number) + (step.offset ?? 0) }
        : step;
    const { otherFile } = this.#convention;
    const last = this.actions.at(-1);
    if (otherFile && last && !('copy' in last)) this.actions.push({ copy: [MAP_NAME, otherFile] });
    this.#steps.push(step);
    this.actions.push({ args: argumentsOf(call, this.#convention) });
    return call;
  }

  /** The program may print nothing, so an address comes from the chunks. Gives the new chunk. */
  adopt(step: Step, before: readonly Chunk[], after: readonly Chunk[]): Chunk | undefined {
    const made = chunkMade(before, after);
    if (step.kind === 'allocate' && made !== undefined) this.#addresses.set(step.id, addressOf(made.start));
    return made;
  }

  fill(bytes: Uint8Array, { start, size }: Chunk): void {
    const address = addressOf(start);
    // The second word of "item" is odd in either byte order, as is the tag of a chunk in use.
    const fill = { address, length: capacityOf(size), word: `item${address}` };
    const line = `${fill.word}\n`;
    const data = bytes.subarray(address, address + fill.length);
    for (let i = 0; i < line.length; i++) data[i] = line.charCodeAt(i);
    for (let done = line.length; done < data.length; done *= 2) data.copyWithin(done, 0, done);
    this.actions.push({ fill });
  }

  cut(state: State, cutTo: number | undefined): State {
    if (cutTo === undefined) return state;
    this.actions.push({ cutTo });
    return { bytes: state.bytes?.slice(0, cutTo) ?? null, chunks: [] };
  }

  end(trial: Trial): Run {
    return { trial, plan: this.#steps, actions: this.actions };
  }
}
