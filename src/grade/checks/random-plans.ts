import { ALIGNMENT } from '../../format/layout.js';
import { MAP_NAME } from '../../format/names.js';
import { pick, type Random, seededRandom } from '../../search/random.js';
import type { Plan, Step } from '../plans.js';

const STEPS = 40;
/** A size is drawn from 1 up to one of these. */
const SIZE_LIMITS = [32, 32, 128, 128, 1024, 8192, 40000];

/** Plans of allocations and frees from `-c`, which depend on the seed alone. */
export function* randomPlans(seed: number, count: number): Generator<Plan> {
  const random = seededRandom(seed);
  for (let run = 0; run < count; run++) yield randomPlan(random);
}

function randomPlan(random: Random): Plan {
  const file = MAP_NAME;
  const plan: Step[] = [{ kind: 'create', file }];
  const sizes: number[] = [];
  const live: Step[] = [];
  while (plan.length <= STEPS) {
    const isFree = live.length > 0 && random(5) < 2;
    if (isFree) {
      const [allocation] = live.splice(random(live.length), 1);
      plan.push({ kind: 'free-result', file, of: allocation });
    } else {
      const allocation = { kind: 'allocate', file, size: randomSize(random, sizes) } as const;
      sizes.push(allocation.size);
      live.push(allocation);
      plan.push(allocation);
    }
  }
  return plan;
}

/** A third of the sizes are near an earlier one, which is what makes exact fits and small remainders. */
function randomSize(random: Random, earlier: readonly number[]): number {
  if (earlier.length > 0 && random(3) === 0) {
    return Math.max(1, pick(random, earlier) - ALIGNMENT * random(3));
  }
  return 1 + random(pick(random, SIZE_LIMITS));
}
