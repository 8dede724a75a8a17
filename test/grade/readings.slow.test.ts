/** A program's own table of bins, swapped links, and the readings that a teacher accepts. */
import { describe, expect, it } from 'vitest';
import { scoreOf } from '../../src/grade/verdict.js';
import { seeded } from '../support/random.js';
import { failureIn, gradeStudent, named } from './support.js';

const EXACT = [8, 12, 16, 20, 24, 28, 32];
const DOUBLING = [64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, 32768, 65536];
const LIMITS = [...EXACT, ...DOUBLING];
const FROM_8_TO_36 = [...EXACT, 36, ...DOUBLING.toSpliced(-2, 1)];

const readingsOf = ({ readings }) => readings.map(({ name }) => name);
const outcomeOf = (verdict) => [readingsOf(verdict), named(verdict, 'fail'), named(verdict, 'blocked')];

describe('a table of bins', () => {
  it.each([
    [
      'exact bins from 8 to 36',
      FROM_8_TO_36,
      'bin 7 ends at 36, not 64; bin 8 ends at 64, not 128;',
      '40-32768',
    ],
    ['4069 for 4096', LIMITS.with(13, 4069), /own: bin 13 ends at 4068, not 4096$/, '4072-4096'],
    [
      '< for <=',
      LIMITS.map((limit) => limit - 1),
      'bin 0 gets no chunk; bin 1 ends at 8, not 12;',
      '8-32, 64, 128',
    ],
    ['no bin for 64', LIMITS.toSpliced(7, 1), /bin 16 takes all .*; bin 17 gets no chunk$/, '68-65464'],
  ])('with %s is named, and costs bins alone', async (_, limits, says, sizes) => {
    const verdict = await gradeStudent([limits], { runs: 1 });
    expect(outcomeOf(verdict)).toEqual([['own-bins'], ['bins'], []]);
    expect(verdict.readings[0].says).toMatch(says);
    expect(failureIn(verdict, 'bins').when.task).toContain(`a chunk of ${sizes}`);
  });

  it('is learnt exactly, whatever its limits', async () => {
    const random = seeded();
    for (const style of [[], ['big-endian', 'field-links'], ['data-links', 'high-end']]) {
      let limit = 4;
      const rising = LIMITS.map((_, bin) => (limit += 4 * (1 + random(1 + bin ** 2))));
      const limits = rising.with(-1, 65536);
      const verdict = await gradeStudent([limits, ...style]);
      expect(outcomeOf(verdict)).toEqual([['own-bins'], ['bins'], []]);
      const differing = limits.flatMap((own, bin) =>
        own === LIMITS[bin] ? [] : `bin ${bin} ends at ${own}`,
      );
      expect(verdict.readings[0].says.match(/bin \d+ ends at \d+/g)).toEqual(differing);
    }
  });

  it.each([
    ['no-merge-next', 'merge bins'],
    ['remainder-in-old-bin', 'split bins'],
    ['rounds-to-8', 'allocate bins'],
    ['never-frees', 'free bins'],
    ['first-fit', 'best-fit bins'],
  ])('is learnt beside %s, and does not hide it', async (bug, failed) => {
    const verdict = await gradeStudent([FROM_8_TO_36, bug]);
    expect([readingsOf(verdict), named(verdict, 'fail').join(' ')]).toEqual([['own-bins'], failed]);
  });

  it("gives the program's own bin in another check's failure", async () => {
    const { asked } = failureIn(await gradeStudent([FROM_8_TO_36, 'no-merge-next']), 'merge');
    expect(asked).toMatch(/48 bytes goes to bin 7 .* own table, it goes to bin 8 instead\.$/);
  });

  it.each([[['free-files-by-data-size']], [['remainder-in-old-bin', 'never-frees']]])(
    'is not blamed for %s',
    async (bugs) => {
      expect(readingsOf(await gradeStudent(bugs))).toEqual([]);
    },
  );
});

describe('swapped links', () => {
  const PLACES = [
    ['in chunks,', ['chunk-links-swapped']],
    ['in bin headers,', ['header-links-swapped']],
    ['in chunks and bin headers,', ['chunk-links-swapped', 'header-links-swapped']],
  ];

  describe.each(['chunk', 'data', 'field'])('with %s links', (links) => {
    it.each(PLACES)('%s are named, and cost one check', async (where, quirks) => {
      const verdict = await gradeStudent([...quirks, `${links}-links`], { runs: 1 });
      // A link that points at a link shows in a new map, unless both kinds of node have theirs swapped.
      const check = links === 'field' && quirks.length === 1 ? 'create' : 'bins';
      expect(outcomeOf(verdict)).toEqual([['links-swapped'], [check], []]);
      expect([verdict.dialect.links, verdict.readings[0].says]).toEqual([
        links,
        expect.stringContaining(where),
      ]);
    });
  });

  it.each([
    [['never-frees'], ['links-swapped'], 'free bins'],
    [[FROM_8_TO_36], ['links-swapped', 'own-bins'], 'bins'],
  ])('are found beside %s', async (others, readings, failed) => {
    const verdict = await gradeStudent(['chunk-links-swapped', ...others]);
    expect([readingsOf(verdict), named(verdict, 'fail').join(' ')]).toEqual([readings, failed]);
  });

  it('are named as the program uses them, in the words of another failure', async () => {
    const quirks = ['chunk-links-swapped', 'no-back-link'];
    const { words } = failureIn(await gradeStudent(quirks, { accept: ['links-swapped'] }), 'bins');
    expect(words).toMatchObject([{ offset: 82, field: 'the backward link of the chunk at 80' }]);
  });
});

describe('--accept', () => {
  it.each([
    ['size-includes-tags', ['size-includes-tags']],
    ['eight-exact-bins', ['eight-exact-bins']],
    ['own-bins', [FROM_8_TO_36]],
    ['links-swapped', ['header-links-swapped']],
    ['footer-without-flag', ['footer-without-flag']],
    ['header-links', ['header-minus-2']],
    ['other-file', ['other-file']],
    ['other-file', ['adds-suffix']],
  ])('%s costs nothing, and is still named', async (name, quirks) => {
    const verdict = await gradeStudent(quirks, { accept: [name], runs: 1 });
    expect([scoreOf(verdict), verdict.readings]).toMatchObject([100, [{ name, accepted: true }]]);
  });

  /** For each reading, the forms that it takes. A program has one form at most. */
  const FORMS = [
    [['address-is-start', 'address-is-start']],
    [['hex-address', 'hex-address']],
    [['size-includes-tags', 'size-includes-tags']],
    [['footer-without-flag', 'footer-without-flag']],
    [
      ['eight-exact-bins', 'eight-exact-bins'],
      ['own-bins', FROM_8_TO_36],
      ['own-bins', LIMITS.toSpliced(7, 1)],
    ],
    [
      ['links-swapped', 'chunk-links-swapped'],
      ['links-swapped', 'header-links-swapped'],
      ['links-swapped', 'header-links-swapped', 'chunk-links-swapped'],
    ],
    [
      ['header-links', 'header-minus-2'],
      ['header-links', 'header-is-bin-number'],
    ],
    [
      ['other-file', 'adds-suffix'],
      ['other-file', 'other-file'],
      ['other-file', 'saves-copy'],
    ],
    [
      ['wrong-length', 'one-byte-long'],
      ['wrong-length', 'one-byte-short', 'loads-own-length-only'],
    ],
  ];
  const later = (index) => [...FORMS.keys()].slice(index + 1);
  const pairs = later(-1).flatMap((a) => later(a).map((b) => [a, b]));
  const threes = pairs.flatMap(([a, b]) => later(b).map((c) => [a, b, c]));
  const random = seeded();
  const pick = (list) => list[random(list.length)];
  const programs = [...pairs, ...threes].map((indexes) => {
    const forms = indexes.map((index) => pick(FORMS[index]));
    const style = [
      ['chunk-links', 'data-links', 'field-links'],
      ['', 'big-endian'],
      ['', 'high-end'],
    ].map(pick);
    return [forms.map(([name]) => name), [...forms.flatMap(([, ...quirks]) => quirks), ...style]];
  });

  it.each([
    ...programs,
    [
      ['other-file', 'wrong-length'],
      ['saves-copy', 'one-byte-long', 'loads-own-length-only'],
    ],
    [
      ['own-bins', 'header-links'],
      [LIMITS.toSpliced(7, 1), 'header-is-bin-number'],
    ],
  ])('%j cost nothing together', async (accept, quirks) => {
    const verdict = await gradeStudent(quirks, { accept });
    expect([scoreOf(verdict), readingsOf(verdict).sort()]).toEqual([100, accept.toSorted()]);
  });

  it('leaves a second reading to fail, and shows only what that one does', async () => {
    const quirks = ['size-includes-tags', 'footer-without-flag'];
    const { causes, words } = failureIn(await gradeStudent(quirks, { accept: [quirks[0]] }), 'allocate');
    expect(causes).toEqual([expect.stringContaining('footer-without-flag')]);
    expect(words).toMatchObject([{ right: 21, found: 20 }]);
  });
});
