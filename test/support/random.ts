import { Model } from './model.js';

export const SEED = 20_261_220;

/** A seeded source of integers: `random(n)` is from 0 to n - 1. */
export function seeded(seed = SEED) {
  let state = seed % 2147483647 || 1;
  return (limit) => {
    state = (state * 48271) % 2147483647;
    return state % limit;
  };
}

export const noise = (random, length = 65536) => new Uint8Array(length).map(() => random(256));

/** The model after a run of random calls. */
export function randomHeap(random, steps = 60) {
  const model = new Model();
  for (let step = 0; step < steps; step++) {
    const live = model.addresses();
    if (live.length > 0 && random(5) < 2) model.free(live[random(live.length)]);
    else model.malloc(1 + random([30, 30, 300, 6000][random(4)]));
  }
  return model;
}
