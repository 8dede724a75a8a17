import { TextFile } from '../../src/io/text-file.js';
import { runTrace } from '../../src/trace/parse.js';
import { seeded } from '../support/random.js';
import { inProject } from './measure.js';

/*
 * A workload is a flat list of pairs: a slot and a size. Size 0 frees the slot; any other allocates
 * into it. `setup` is not timed.
 */
const OPERATIONS = 50_000;

function randomUse(slots, largest) {
  const random = seeded();
  const live = new Set();
  const step = () => {
    const slot = random(slots);
    return [slot, live.delete(slot) ? 0 : live.add(slot) && 1 + random(largest)];
  };
  const steps = (count) => Int32Array.from(Array.from({ length: count }, step).flat());
  return {
    name: `${slots.toLocaleString('en')} slots, up to ${largest.toLocaleString('en')} bytes`,
    slots,
    setup: steps(10 * slots),
    steps: steps(OPERATIONS),
  };
}

/** The 64-byte chunk belongs in the same bin as the 600 of 36 bytes, and behind them all. */
function worstCase() {
  const setup = [];
  for (let i = 0; i < 600; i++) setup.push(2 * i, 32, 2 * i + 1, 4);
  setup.push(1200, 60, 1201, 4);
  for (let i = 0; i < 600; i++) setup.push(2 * i, 0);
  const steps = Array.from({ length: OPERATIONS / 2 }, () => [1200, 0, 1200, 60]).flat();
  return { name: 'Worst case', slots: 1202, setup: Int32Array.from(setup), steps: Int32Array.from(steps) };
}

/**
 * A trace, over and over, with whatever it leaves freed in between. A resize counts as a free and an
 * allocation, because @thi.ng/malloc's realloc leaks a block that it moves, which would make us look better.
 */
function trace(path) {
  const slots = new Map();
  const live = new Set();
  const once = [];
  runTrace(new TextFile(path, { note() {}, beforeRead() {} }).lines(), ({ id, size }) => {
    if (!slots.has(id)) slots.set(id, slots.size);
    if (size > 0 && live.has(slots.get(id))) once.push(slots.get(id), 0);
    once.push(slots.get(id), size);
    live[size > 0 ? 'add' : 'delete'](slots.get(id));
  });
  for (const slot of live) once.push(slot, 0);
  const steps = Array(Math.ceil((2 * OPERATIONS) / once.length)).fill(once);
  return { name: 'Trace', slots: slots.size, setup: new Int32Array(), steps: Int32Array.from(steps.flat()) };
}

export const workloads = () => [
  randomUse(16, 256),
  randomUse(3000, 28),
  randomUse(400, 400),
  randomUse(40, 4000),
  worstCase(),
  trace(process.env.TRACE ?? inProject('docs/examples/trace.rep')),
];
