import { expect, it } from 'vitest';
import { shrinkSteps } from '../../src/search/shrink.js';

const steps = [...'abcdefghijklmnop'];
const needing = (letters, more = {}) => ({
  stepsOf: (failure) => failure,
  retry: async (fewer) => ([...letters].every((letter) => fewer.includes(letter)) ? fewer : undefined),
  kept: { first: 0, last: 0 },
  ...more,
});

it('leaves only the steps that the failure needs', async () => {
  expect(await shrinkSteps(steps, needing('ck'))).toEqual([...'ck']);
});

it('never drops the steps that are kept', async () => {
  expect(await shrinkSteps(steps, needing('k', { kept: { first: 2, last: 1 } }))).toEqual([...'abkp']);
});

it('gives the smallest so far when it is told to stop', async () => {
  let tries = 0;
  expect(await shrinkSteps(steps, needing('c', { shouldStop: () => ++tries > 1 }))).toEqual([...'abcdefgh']);
});
