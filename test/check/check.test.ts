import { expect, it } from 'vitest';
import { analyseMap, damagedWords } from '../../src/check/check.js';
import { checkMap, InvalidArgumentError, MemoryMap, repairMap } from '../../src/index.js';
import { Model, poke } from '../support/model.js';

// Free: 72+36, 128+48, 184+64 (all in bin 7), 256+12 (bin 1) and 276+65260. In use: 108, 176, 248 and 268.
const model = Model.of([-36, 20, -48, 8, -64, 8, -12, 8]);
const changed = (...words) => poke(model.bytes(), words);
const refiled = (rings) => model.bytes(undefined, undefined, Object.assign(model.rings(), rings));

it.each([
  ['a footer with another size', changed([126, 25]), 'tag-mismatch', 126, /holds 25 .*expected 21/],
  ['a header that says free', changed([108, 20]), 'tag-mismatch', 108, /holds 20 .*expected 21/],
  ['a header that says in use', changed([128, 49]), 'tag-mismatch', 128, /holds 49 .*expected 48/],
  ['a header that spans the next chunk', changed([72, 56]), 'tag-mismatch', 72, /expected 36/],
  ['a size of 0', changed([108, 0]), 'bad-size', 108, /expected 21/],
  ['a size that is no multiple of 4', changed([108, 23], [126, 23]), 'bad-size', 108, /multiple of 4/],
  ['both tags of a free chunk lost', changed([128, 0], [174, 0]), 'bad-size', 128, /nothing up to 176/],
  ['a chunk of 4 bytes', Model.of([20, 4, 20]).bytes(), 'bad-size', 92, /4 bytes at 92/],
  ['a last chunk of 4 bytes', Model.of([65460, 4]).bytes(), 'bad-size', 65532, /4 bytes at 65532/],
  ['free neighbours', Model.of([-8, -12, 8]).bytes(), 'unmerged', 80, /one of 20 bytes/],
  ['an odd link', changed([74, 131]), 'link-nowhere', 74, /holds 131 .*expected 128/],
  ['a link into a chunk', changed([74, 136]), 'link-nowhere', 74, /expected 128/],
  ['a link to a chunk in use', changed([74, 108]), 'link-to-used', 74, /108, which is in use/],
  [
    'a chunk in use never unlinked',
    changed([128, 49], [174, 49]),
    'link-to-used',
    74,
    /128, which is in use; expected 184/,
  ],
  ['a link that skips a chunk', changed([74, 184]), 'forward-link', 74, /expected 128/],
  ['a link to another bin', changed([186, 4]), 'forward-link', 186, /header of bin 1; expected 28/],
  [
    'a link to a chunk of an earlier bin',
    changed([74, 256]),
    'forward-link',
    74,
    /256, which is in another bin/,
  ],
  [
    'a ring cut in both directions',
    changed([74, 1], [132, 1]),
    'link-nowhere',
    74,
    /expected a link to a free chunk/,
  ],
  ['a backward link', changed([188, 72]), 'backward-link', 188, /holds 72 .*expected 128/],
  ["a header's backward link", changed([30, 128]), 'backward-link', 30, /expected 184/],
  ['a loop', changed([186, 72]), 'loop', 186, /back to the chunk at 72/],
  ['a wrong bin', refiled({ 1: [], 7: [72, 256, 128, 184] }), 'wrong-bin', 256, /in bin 7 .*in bin 1 /],
  ['a bin out of order', refiled({ 7: [72, 184, 128] }), 'bin-order', 128, /comes after .* 184/],
  ['a chunk in no bin', refiled({ 7: [72, 184] }), 'not-in-bin', 128, /expected it in bin 7/],
  ['bin headers never set up', model.bytes().fill(0, 0, 72), 'bin-headers', 4, /17 bin headers/],
  ['a file of another size', new Uint8Array(65535), 'file-size', 0, /65535 bytes/],
])('reports %s, and nothing else', (_, bytes, rule, offset, message) => {
  expect(checkMap(bytes)).toMatchObject({
    ok: false,
    problems: [{ rule, offset, message: expect.stringMatching(message) }],
  });
});

it.each([
  ['one bad tag', changed([126, 25]), [126]],
  ['both tags of a chunk', changed([128, 0], [174, 0]), [128, 174]],
  ['free neighbours', Model.of([-8, -12, 8]).bytes(), [80, 72]],
  ['a bin out of order', refiled({ 7: [72, 184, 128] }), [128, 184]],
  ['five bin headers', changed([8, 1], [12, 1], [16, 1], [22, 1], [24, 1]), [8, 12, 16, 22, 24]],
])('knows each word that the one problem of %s covers, and gives users only the first', (_, bytes, words) => {
  expect(damagedWords(analyseMap(bytes))).toEqual(words);
  expect(checkMap(bytes).problems).toEqual([
    { rule: expect.any(String), offset: words[0], message: expect.any(String) },
  ]);
});

it('blames no word for the wrong dialect', () => {
  expect(damagedWords(analyseMap(model.bytes(), { endian: 'big' }))).toEqual([]);
});

it('reports independent faults, tags first', () => {
  const { problems } = checkMap(changed([4, 3], [126, 0], [268, 0]));
  expect(problems.map(({ offset }) => offset)).toEqual([126, 268, 4]);
});

it('does not flood a file of zeros with problems', () => {
  expect(checkMap(new Uint8Array(65536)).problems.map(({ rule }) => rule)).toEqual([
    'bad-size',
    'bin-headers',
  ]);
});

it.each([
  ['wiped bin headers', new Model().bytes({ links: 'field', endian: 'little' }).fill(0, 0, 72), 'little'],
  ['only its first bin headers', new Model().bytes({ links: 'field', endian: 'big' }).fill(0, 20), 'big'],
])('tells field links in a new map that has %s', (_, bytes, endian) => {
  expect(checkMap(bytes).dialect).toEqual({ links: 'field', endian });
});

it.each([
  [4, Array(4).fill('link-nowhere')],
  [5, ['bin-headers']],
])('reports %i bad bin headers as %j', (count, rules) => {
  const bytes = changed(...[8, 12, 16, 20, 24].slice(0, count).map((header) => [header, 1]));
  expect(checkMap(bytes).problems.map(({ rule }) => rule)).toEqual(rules);
});

it("gives a link's right value in the map's own dialect", () => {
  const bytes = poke(model.bytes({ links: 'field', endian: 'little' }), [[74, 1]]);
  expect(checkMap(bytes).problems[0].message).toContain('expected 132, for the chunk at 128');
});

it('refuses to load a map for the very problems that it reports', () => {
  const bytes = changed([126, 25]);
  expect(() => MemoryMap.from(bytes)).toThrow(
    expect.objectContaining({ problems: checkMap(bytes).problems }),
  );
});

it('believes the tags about the byte order before the bin headers', () => {
  const bytes = model.bytes({ links: 'chunk', endian: 'big' });
  bytes.set(model.bytes().subarray(0, 72));
  expect(checkMap(bytes).dialect.endian).toBe('big');
});

it('believes the bin headers about the byte order before a chunk that user data makes', () => {
  // The header 0x0901 is 2304 bytes in use. Read little-endian it is 264, and the data at 334 matches it.
  const words = [
    [334, 0x0901],
    [2374, 0],
    [65534, 0],
  ];
  const bytes = poke(Model.of([2304]).bytes({ links: 'chunk', endian: 'big' }), words, 'big');
  expect(checkMap(bytes).dialect.endian).toBe('big');
});

it('accepts equal sizes in any order', () => {
  const equal = Model.of([-40, 8, -40, 8]);
  expect(checkMap(equal.bytes(undefined, undefined, Object.assign(equal.rings(), { 7: [120, 72] }))).ok).toBe(
    true,
  );
});

it.each([
  [undefined],
  [null],
  ['map.bin'],
  [7n],
  [Symbol()],
  [[1]],
  [new ArrayBuffer(8)],
  [new Uint16Array(8)],
])('refuses argument %# of the wrong kind with an error of its own', (value) => {
  expect(() => checkMap(value)).toThrow(InvalidArgumentError);
  expect(() => repairMap(value)).toThrow(InvalidArgumentError);
  expect(() => checkMap(new Uint8Array(3), { links: value ?? 0 })).toThrow(InvalidArgumentError);
});

it('never says that it expected the very word that it found', () => {
  const { problems } = checkMap(new Uint8Array(65536).fill(0x41));
  expect(problems[0].message).toMatch(/holds 16705 .* its footer at \d+ agrees, but it overlaps/);
});
