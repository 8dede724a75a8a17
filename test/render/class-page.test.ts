import { expect, it } from 'vitest';
import { samplePassage } from '../../src/render/grade/sample.js';
import { countUnmarked, countZeros } from '../../src/viewer/reports/class-counts.js';
import { Model } from '../support/model.js';

it.each([
  [['100%', '50%'], 'Every submission is marked.', null],
  [['not marked', '0%', '0%'], '1 submission is not marked, and needs you.', '2 submissions scored 0%.'],
  [
    ['not marked', 'not marked', '0%'],
    '2 submissions are not marked, and need you.',
    '1 submission scored 0%.',
  ],
])('counts those not marked apart from those with 0 in %j', (scores, unmarked, zeros) => {
  const reports = scores.map((score) => ({ score }));
  expect([countUnmarked(reports), countZeros(reports)]).toEqual([unmarked, zeros]);
});

it("gives a sample's true figures apart from what one program printed", () => {
  const { figures, text } = samplePassage({ chunks: Model.of([20]).layout(), lines: [] });
  expect(figures).toBe(
    'The map was 72+20 in use, 92+65444 free. ' +
      'That is 20 bytes in 1 chunk in use (16 without tags), and 65444 in 1 free chunk, the largest of 65444.',
  );
  expect(text).toBe(
    `The wording and figures of -s are not judged, so here is a sample. ${figures} -s printed nothing.`,
  );
});
