/** Which candidate gives the mark. */
import { expect, it } from 'vitest';
import { chooseAmong } from '../../src/submissions/choose.js';
import { verdictOf } from './support.js';

/** What a trial finds, and whose fault it is that there is no score. */
const OUTCOMES = {
  lab: ['no program', 'submission'],
  broken: ['no build', 'submission'],
  lacking: ['no build', 'unclear'],
  rar: ['no build', 'unclear'],
  machine: ['no build', 'machine'],
};

/**
 * Each word is the score of a version, or one of OUTCOMES. After the first, `=` marks one that is as likely, `^` one
 * that lies below another's makefile, and `t` one among tests. With `+`, its makefile mentions memMapMgr. `*N` repeats it.
 */
async function choose(line, names = ['A2']) {
  const words = line
    .split(' ')
    .flatMap((word) => Array(Number(word.split('*')[1] ?? 1)).fill(word.split('*')[0]));
  const candidates = words.map((word, index) => {
    const [, place, outcome, mention] = /^([=^t]?)(\w+)(\+?)$/.exec(word);
    const folder = index === 0 || place === '=' ? 'x' : 'x/y';
    const lead = { name: `${folder}/Makefile`, kind: 'makefile', isCovered: place === '^' };
    return {
      name: `${place === 't' ? 'tests' : (names[index] ?? `v${index}`)}/Makefile`,
      kind: outcome === 'rar' ? 'archive' : 'makefile',
      isCovered: lead.isCovered,
      leads: [lead],
      layer: { parts: [], origin: { files: [{ name: '', path: 'in' }] } },
      isAccessory: place === 't',
      mentionsProgram: mention === '+',
      outcome,
    };
  });
  let tried = 0;
  const tryOne = async (candidate) => {
    tried++;
    const { outcome } = candidate;
    const [finding = 'program', fault] = OUTCOMES[outcome] ?? [];
    const verdict = fault ? { cause: { fault, text: 'is odd', lines: [] } } : verdictOf(Number(outcome));
    return { candidate, finding, result: { verdict, notes: [], outcome } };
  };
  const result = await chooseAmong(candidates, tryOne).catch((error) => ({ outcome: error.fault, error }));
  return { ...result, tried };
}

it.each([
  // A flawless version stops the trials, unless another is as likely.
  ['100 50', '100', 1],
  ['100 =100 50', '100', 2],
  ['100 rar', '100', 1],
  ['lab 100 ^50', '100', 2],
  // A higher score, or a lower one that is as likely, is for a person.
  ['50 50 0', '50', 3],
  ['0 0', '0', 2],
  ['50 100', 'unclear', 2],
  ['50 ^100', 'unclear', 2],
  ['0 ^100', 'unclear', 2],
  ['100 =50', 'unclear', 2],
  // An archive that we cannot open may be a version, unless it is below a makefile.
  ['rar rar', 'rar', 2],
  ['50 rar', 'unclear', 2],
  ['100 =rar', 'unclear', 2],
  ['rar 100', 'unclear', 2],
  ['50 ^rar', '50', 2],
  ['machine 100', 'machine', 1],
  ['50 machine 100', 'machine', 2],
  // What is no version changes no mark.
  ['50 lab*8', '50', 9],
  ['lab =50 =lab', '50', 3],
  ['lab 50', '50', 2],
  ['lacking =50', '50', 2],
  ['broken =100', '100', 2],
  ['broken+ =lacking', 'broken', 2],
  // One that does not build is a version if it mentions the program, or is likelier than all others.
  ['100 =broken+', 'unclear', 2],
  ['50 lacking+', 'unclear', 2],
  ['50 broken+', '50', 2],
  ['broken 100', 'unclear', 2],
  // With no version, the likeliest stands, but gives no 0 that another machine might not.
  ['lab broken', 'lab', 2],
  ['lab =broken', 'broken', 2],
  ['lab lacking', 'lacking', 2],
  ['lab tlacking', 'lab', 2],
  // The limits.
  ['50 1 2 3 4 5', '50', 5],
  ['50 lab*20', '50', 17],
  ['50 lab*20 ^100+', 'unclear', 17],
  ['lab =lab*20 =50+', '50', 17],
  ['lab lab*20', 'unclear', 17],
  ['lab tlab*20', 'lab', 17],
  ['lab 100 ^1+*5', '100', 7],
])('%s gives %s, after %i trials', async (line, outcome, tried) => {
  expect(await choose(line)).toMatchObject({ outcome, tried });
});

it.each([
  ['100 =100*9', true, 3],
  ['100 100 100', true, 3],
  ['broken =broken =broken', true, 3],
  ['100 =lab*8', false, 9],
  ['100 =100 =lacking', false, 3],
  ['50 ^50*3', false, 4],
])('takes %s, with none named A2, for a class: %s', async (line, isClass, tried) => {
  const result = await choose(line, []);
  expect([/^looks like a class/.test(result.error?.message), result.tried]).toEqual([isClass, tried]);
});

it('gives the path and score of each version, or else a note that names the others', async () => {
  expect((await choose('69 lab 100')).error.message).toBe(
    'holds versions that score differently: "A2/Makefile" (69%) and "v2/Makefile" (100%)',
  );
  expect((await choose('69 rar')).error.message).toMatch(
    /not all can be marked: .*"v1\/Makefile" \(not marked, is odd\)$/,
  );
  expect((await choose('100 50 ^50')).notes).toEqual(['"A2/Makefile" was used, and not "v1/Makefile".']);
  expect((await choose('69 lab ^50')).notes).toEqual(['"A2/Makefile" was used, and not "v2/Makefile".']);
  expect((await choose('69 lab')).notes).toEqual([]);
  expect((await choose('69 1*5')).notes[0]).toMatch(/There were too many to try "v5\/Makefile".$/);
});
