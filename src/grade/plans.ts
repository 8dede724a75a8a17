import { ALIGNMENT, capacityOf } from '../format/layout.js';

/** One call of the program under test. An address is that of the user data, however the program wants it. */
export type Call =
  | { readonly kind: 'create' | 'import' | 'export' | 'stats' }
  | { readonly kind: 'allocate'; readonly size: number }
  | { readonly kind: 'free'; readonly address: number };

/** A free names its allocation by id, as where a chunk goes is the program's choice. `offset` is added to its address. */
export type Step =
  | { readonly kind: 'create' | 'import' | 'export' | 'stats' }
  | { readonly kind: 'allocate'; readonly id: number; readonly size: number }
  | { readonly kind: 'free'; readonly id: number; readonly offset?: number };

/** What to do, from a folder with no map in it. */
export type Plan = readonly Step[];

const RANDOM_STEPS = 40;
const SIZE_RANGES = [32, 32, 128, 128, 1024, 8192, 40000];
/** An allocation of this size keeps free chunks apart. */
const SPACER = 4;

/** A plan that starts with `-c`. In it, `n` allocates n bytes, and `-k` frees the k-th allocation. */
export function plan(...steps: (number | Step)[]): Plan {
  let id = 0;
  const expand = (n: number): Step =>
    n > 0 ? { kind: 'allocate', id: ++id, size: n } : { kind: 'free', id: -n };
  return [{ kind: 'create' }, ...steps.map((step) => (typeof step === 'number' ? expand(step) : step))];
}

/** The shorthand for free chunks of these sizes, each between chunks in use. They are freed in this order. */
export function holes(...sizes: number[]): number[] {
  return [
    SPACER,
    ...sizes.flatMap((size) => [capacityOf(size), SPACER]),
    ...sizes.map((_, i) => -2 * (i + 1)),
  ];
}

/** Random plans that depend on the seed alone. */
export function* randomPlans(seed: number, count: number): Generator<Plan> {
  const random = randomIntegers(seed);
  for (let run = 0; run < count; run++) {
    const sizes: number[] = [];
    const live: number[] = [];
    const nextNumber = (): number => {
      if (live.length > 0 && random(5) < 2) return -live.splice(random(live.length), 1)[0];
      // A size near an earlier one is what makes exact fits and small remainders.
      const nearEarlier = sizes.length > 0 && random(3) === 0;
      const size = nearEarlier
        ? Math.max(1, sizes[random(sizes.length)] - ALIGNMENT * random(3))
        : 1 + random(SIZE_RANGES[random(SIZE_RANGES.length)]);
      live.push(sizes.push(size));
      return size;
    };
    yield plan(...Array.from({ length: RANDOM_STEPS }, nextNumber));
  }
}

/** A linear congruential generator. `random(n)` is from 0 to n - 1, and comes from the state's good, high bits. */
function randomIntegers(seed: number): (limit: number) => number {
  let state = seed >>> 0;
  return (limit) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * limit);
  };
}
