import { type Survey, survey } from '../check/check.js';
import { MemMapError } from '../errors.js';
import { addressOf, type Chunk, capacityOf } from '../format/layout.js';
import { type Call, type Fault, judge, legalOutcomes } from './judge.js';
import type { Plan, Step } from './plans.js';

export const MAP_NAME = 'map.bin';

/** How one run of the program ended. */
export interface Ending {
  readonly timedOut: boolean;
  /** The signal that killed it, if one did. */
  readonly signal: string | null;
  readonly exitCode: number | null;
  /** The start of what it wrote there. */
  readonly stderr: string;
}

/** The program under test, and the one map file that it works on. */
export interface Subject {
  run(args: readonly string[], timeLimitMs: number): Promise<Ending>;
  /** Throws a MemMapError if there is no file of the right size. */
  readMap(): Uint8Array;
  writeMap(bytes: Uint8Array): void;
  deleteMap(): void;
}

/** User data that the grader put into the file: `word` and a newline, over and over. */
export interface Fill {
  readonly address: number;
  readonly length: number;
  readonly word: string;
}

/** What was done to the map, in order. */
export type Action = { readonly args: readonly string[] } | { readonly fill: Fill };

export interface Failure extends Fault {
  /** The plan, up to the step that failed. */
  readonly plan: Plan;
  readonly actions: readonly Action[];
  readonly ending: Ending;
  readonly before: readonly Chunk[];
  /** One of the legal outcomes. */
  readonly expected: readonly Chunk[];
  /** Null when the program left no map to read. */
  readonly actual: readonly Chunk[] | null;
}

export interface Conditions {
  readonly timeLimitMs: number;
  /** Whether to put user data into each new allocation. */
  readonly withData: boolean;
}

/** What a shell reports for a child that a fatal signal killed; a wrapper script passes it on. */
const SHELL_SIGNAL_CODES: Readonly<Record<number, string>> = {
  132: 'SIGILL',
  134: 'SIGABRT',
  135: 'SIGBUS',
  136: 'SIGFPE',
  139: 'SIGSEGV',
};

/** Takes a program through a plan, from a new map. Gives its first failure, or null. */
export function runTrial(subject: Subject, plan: Plan, conditions: Conditions): Promise<Failure | null> {
  return new Trial(subject, conditions).run(plan);
}

class Trial {
  readonly #subject: Subject;
  readonly #conditions: Conditions;
  readonly #steps: Step[] = [];
  readonly #actions: Action[] = [];
  /** The address of each live allocation, by id. */
  readonly #addresses = new Map<number, number>();
  /** The map as the last call left it. */
  #map: Survey | null = null;

  constructor(subject: Subject, conditions: Conditions) {
    this.#subject = subject;
    this.#conditions = conditions;
  }

  async run(plan: Plan): Promise<Failure | null> {
    this.#subject.deleteMap();
    let failure = await this.#call({ kind: 'create' });
    for (let index = 0; failure === null && index < plan.length; index++)
      failure = await this.#step(plan[index]);
    return failure;
  }

  async #step(step: Step): Promise<Failure | null> {
    this.#steps.push(step);
    if (step.kind === 'allocate') {
      const failure = await this.#call(step);
      if (failure === null) this.#adoptNewChunk(step.id);
      return failure;
    }
    const address = this.#addresses.get(step.id);
    this.#addresses.delete(step.id);
    return address === undefined ? null : this.#call({ kind: 'free', address });
  }

  async #call(call: Call): Promise<Failure | null> {
    const args = argumentsOf(call);
    this.#actions.push({ args });
    const ending = await this.#subject.run(args, this.#conditions.timeLimitMs);
    const previous = this.#map;
    this.#map = null;
    const fault = this.#faultIn(ending) ?? this.#faultInMap(call, previous);
    if (fault === null) return null;
    const before = previous?.chunks ?? [];
    const [expected] = legalOutcomes(call, before);
    return {
      ...fault,
      plan: this.#steps,
      actions: this.#actions,
      ending,
      before,
      expected,
      actual: this.#chunks(),
    };
  }

  #faultIn({ timedOut, signal, exitCode }: Ending): Fault | null {
    if (timedOut)
      return { rule: 'hang', message: `the call did not end within ${this.#conditions.timeLimitMs} ms` };
    const killer = signal ?? SHELL_SIGNAL_CODES[exitCode ?? 0];
    return killer === undefined ? null : { rule: 'crash', message: `the program was killed by ${killer}` };
  }

  #faultInMap(call: Call, previous: Survey | null): Fault | null {
    try {
      this.#map = survey(this.#subject.readMap());
    } catch (error) {
      if (error instanceof MemMapError) return { rule: 'no-map', message: error.message };
      throw error;
    }
    return judge(call, previous, this.#map);
  }

  /** The program may print nothing, so the address comes from the file. */
  #adoptNewChunk(id: number): void {
    const known = new Set(this.#addresses.values());
    const chunk = this.#chunks()?.find(({ start, used }) => used && !known.has(addressOf(start)));
    if (this.#map === null || chunk === undefined) return;
    const address = addressOf(chunk.start);
    this.#addresses.set(id, address);
    if (!this.#conditions.withData) return;

    const fill = { address, length: capacityOf(chunk.size), word: `data${address}` };
    const line = `${fill.word}\n`;
    const { bytes } = this.#map.image;
    for (let i = 0; i < fill.length; i++) bytes[address + i] = line.charCodeAt(i % line.length);
    this.#subject.writeMap(bytes);
    this.#actions.push({ fill });
  }

  #chunks(): readonly Chunk[] | null {
    return this.#map?.chunks ?? null;
  }
}

function argumentsOf(call: Call): string[] {
  if (call.kind === 'allocate') return ['-a', MAP_NAME, '-b', String(call.size)];
  return call.kind === 'free' ? ['-f', MAP_NAME, '-p', String(call.address)] : ['-c', MAP_NAME];
}
