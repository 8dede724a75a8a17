/** Gives a number from 0 to `limit` - 1. */
export type Random = (limit: number) => number;

/** A linear congruential generator. Its results come from the high bits of its state, which are the good ones. */
export function seededRandom(seed: number): Random {
  let state = seed >>> 0;
  return (limit) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * limit);
  };
}

export const pick = <T>(random: Random, items: readonly T[]): T => items[random(items.length)];
