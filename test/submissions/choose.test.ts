/** Which candidate gives the mark. */
import { expect, it } from 'vitest';
import { chooseAmong } from '../../src/submissions/choose.js';

const CAUSES = { '?': 'unclear', '!': 'machine' };

/**
 * Each word is a candidate's score, `?` if it cannot be read, or `!` if the machine fails. After the first, `=` marks
 * one that is as likely, and `^` one that lies below another's makefile.
 */
async function choose(line) {
  const words = line.split(' ');
  const candidates = words.map((word, index) => ({
    name: `v${index}/Makefile`,
    layer: { parts: [] },
    isLikeliest: index === 0 || word.startsWith('='),
    isCovered: word.startsWith('^'),
    outcome: word.replace(/^[=^]/, ''),
  }));
  let tried = 0;
  const tryOne = async ({ outcome }) => {
    tried++;
    const cause = CAUSES[outcome] && { fault: CAUSES[outcome], text: 'is odd', lines: [] };
    const checks = [
      { result: 'pass', weight: Number(outcome) },
      { result: 'fail', weight: 100 - Number(outcome) },
    ];
    return { verdict: { cause, checks }, notes: [], outcome };
  };
  const result = await chooseAmong(candidates, tryOne).catch((error) => ({ outcome: error.fault, error }));
  return { ...result, tried };
}

it.each([
  ['100 50', '100', 1],
  ['100 =100 50', '100', 2],
  ['100 ?', '100', 1],
  ['50 50 0', '50', 3],
  ['0 0', '0', 2],
  ['50 ^100', '50', 1],
  ['50 1 2 3 4', '50', 5],
  ['0 ^0 ^0 ^0 ^0 ^0', '0', 5],
  ['50 1 2 3 4 5', 'unclear', 5],
  ['? ?', '?', 2],
  ['! 100', '!', 1],
  ['50 ! 100', '!', 2],
  ['50 100', 'unclear', 2],
  ['100 =50', 'unclear', 2],
  ['0 ^100', 'unclear', 2],
  ['50 ?', 'unclear', 2],
  ['100 =?', 'unclear', 2],
  ['? 100', 'unclear', 2],
])('%s gives %s, after %i trials', async (line, outcome, tried) => {
  expect(await choose(line)).toMatchObject({ outcome, tried });
});

it('gives the path and score of each version, or else a note that names the others', async () => {
  expect((await choose('69 100')).error.message).toBe(
    'holds versions that score differently: "v0/Makefile" (69%) and "v1/Makefile" (100%)',
  );
  expect((await choose('69 ?')).error.message).toMatch(
    /not all can be marked: .*"v1\/Makefile" \(not marked, is odd\)$/,
  );
  expect((await choose('100 50 ^50')).notes).toEqual(['"v0/Makefile" was used, and not "v1/Makefile".']);
});
