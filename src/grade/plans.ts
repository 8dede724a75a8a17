import { ALIGNMENT, BIN_COUNT, binLimit, capacityOf, MAX_REQUEST } from '../format/layout.js';

/** A free names its allocation by id, not by address: where a chunk goes is the program's choice. */
export type Step =
  | { readonly kind: 'allocate'; readonly id: number; readonly size: number }
  | { readonly kind: 'free'; readonly id: number };

/** What to do to a new map. */
export type Plan = readonly Step[];

const RANDOM_STEPS = 60;
const SIZE_RANGES = [32, 32, 128, 128, 1024, 8192, 40000];

/** A plan in shorthand: `n` allocates n bytes, and `-k` frees the k-th allocation. */
function plan(...numbers: number[]): Plan {
  let id = 0;
  return numbers.map((n) => (n > 0 ? { kind: 'allocate', id: ++id, size: n } : { kind: 'free', id: -n }));
}

/** The cases that programs get wrong most often. The allocations of 4 bytes keep free chunks apart. */
export function boundaryPlans(): Plan[] {
  return [
    // Rounding.
    plan(1, 2, 3, 4, 5),
    // Merging: with neither neighbour, the previous, the next, and both.
    plan(16, 16, 16, 16, 16, 16, -1, -2, -5, -4, -3, -6),
    // Remainders of 0, 4 and 8.
    plan(20, 4, -1, 20, -3, 16, -4, 12),
    // The best fit is not the first, the newest or the oldest; then it is in a later bin.
    plan(100, 4, 56, 4, 44, 4, 36, 4, -1, -3, -5, -7, 40, 8, 60),
    // Equal sizes.
    plan(40, 4, 40, 4, 40, 4, -3, -1, -5, 40, -2),
    // The whole heap, with 0, 4 and 8 bytes over.
    plan(MAX_REQUEST, 1, -1, MAX_REQUEST - 7, -3, MAX_REQUEST - 8, 4, 1, -5, -4),
    // The first and last chunks are not neighbours.
    plan(4, MAX_REQUEST - 16, 4, -1, -3, -2),
    // Sizes that wrap around in 16 bits.
    plan(MAX_REQUEST + 1, 65533, 65540),
    // Each bin's largest size, and the next size up.
    ...Array.from({ length: BIN_COUNT - 1 }, (_, bin) => {
      const request = capacityOf(binLimit(bin));
      return plan(request, 4, -1, request + ALIGNMENT, 4, -3);
    }),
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
