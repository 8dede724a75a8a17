import { NATIVE } from '../format/dialect.js';
import { HEAP_START, startOf } from '../format/layout.js';
import { describeCall } from '../inspect/explain.js';
import { MemoryMap } from '../map/memory-map.js';
import { MapHeap } from './heaps.js';
import type { Operation } from './parse.js';
import { Replay, type ReplayReport } from './replay.js';

/** The heap after some number of operations. */
export interface Frame {
  readonly bytes: Uint8Array;
  readonly sentence: string;
  /** The start of the chunk that the last operation was about; null if it was about none. */
  readonly focus: number | null;
}

/** A replay that can be looked at after any step. It keeps no history: a step is reached by running up to it. */
export class Timeline {
  readonly steps: number;
  readonly report: ReplayReport;
  /** Each has a value for every step, from 0. */
  readonly liveBytes: number[] = [];
  readonly fragmentation: number[] = [];
  readonly #initial: Uint8Array;
  readonly #operations: readonly Operation[];

  constructor(initial: Uint8Array, operations: readonly Operation[]) {
    this.steps = operations.length;
    this.#initial = initial;
    this.#operations = operations;
    const { replay } = this.#start();
    for (let step = 0; step <= this.steps; step++) {
      if (step > 0) replay.run(operations[step - 1]);
      this.liveBytes.push(replay.liveBytes);
      this.fragmentation.push(replay.fragmentation);
    }
    this.report = replay.report();
  }

  frameAt(step: number): Frame {
    const { map, replay } = this.#start();
    if (step === 0)
      return { bytes: map.bytes, sentence: 'The heap before the first operation.', focus: HEAP_START };
    for (let index = 0; index < step - 1; index++) replay.run(this.#operations[index]);

    const operation = this.#operations[step - 1];
    const moment = () => ({ chunks: map.chunks(), address: replay.addressOf(operation.id) });
    const before = moment();
    replay.run(operation);
    const after = moment();
    const address = after.address ?? before.address;
    const focus = address === null ? null : startOf(address);
    const { size } = operation;
    const kind = before.address === null ? 'allocate' : size === 0 ? 'free' : 'resize';
    const sentence =
      kind === 'allocate' && size === 0
        ? 'There is nothing to do.'
        : describeCall({ kind, size, address: before.address ?? 0 }, before.chunks, after.chunks);
    return { bytes: map.bytes, sentence, focus };
  }

  #start(): { map: MemoryMap; replay: Replay } {
    const map = MemoryMap.from(this.#initial.slice(), NATIVE);
    return { map, replay: new Replay(new MapHeap(map)) };
  }
}
