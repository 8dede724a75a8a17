import { expect, it } from 'vitest';
import { checkMap, DamagedMapError, MemoryMap, repairMap } from '../../src/index.js';
import { DIALECTS, firstDifference, Model } from '../support/model.js';
import { noise, seeded } from '../support/random.js';

const model = Model.of([40, -20, 24, 16]);
const map = model.bytes();
map.set(Buffer.from('one\ntwo\r\nthree\r'), 74);

const joined = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));
const inTextMode = (bytes) => Uint8Array.from([...bytes].flatMap((byte) => (byte === 10 ? [13, 10] : byte)));

function expectCause(bytes, cause) {
  expect(checkMap(bytes)).toEqual({
    ok: false,
    dialect: null,
    problems: [{ rule: 'file-size', offset: 0, message: expect.stringMatching(cause) }],
  });
  expect(() => MemoryMap.from(bytes)).toThrow(cause);
}

it.each([
  ['written in text mode', inTextMode(map), /text mode/, /CR before each LF .*2 bytes/],
  ['cut short', map.subarray(0, 4096), /cut short, by 61440 bytes/, /zeros stand for the 61440 bytes/],
  [
    'cut short within a word',
    map.subarray(0, 65535),
    /cut short, by 1 byte$/,
    /a zero stands for the byte missing/,
  ],
  ['with one byte added', joined(map, '\n'), /is 1 byte too long/, /so the byte at its end/],
  ['with a line end added', joined(map, '\r\n'), /2 bytes too long/, /2 bytes at its end/],
  ['with a message before it', joined('Saved.\n', map), /7 bytes too long/, /7 bytes at its start/],
  ['written three times', joined(map, map, map), /131072 bytes too long/, /at its end/],
])('names and rescues a map %s', (_, bytes, cause, assumed) => {
  expectCause(bytes, cause);
  const repair = repairMap(bytes);
  expect(repair).toMatchObject({ assumed: expect.stringMatching(assumed), uncertain: [] });
  expect(repair.problems[0].rule).toBe('file-size');
  expect(firstDifference(repair.bytes, map)).toBe(-1);
});

it.each([
  ['an empty file', new Uint8Array(0), /empty/],
  ['an xxd dump', joined('00000000: 0000 0000 0400 0400  ........\n'.repeat(8192)), /xxd dump/],
  ['a hexdump', joined('00000000  00 00 00 00 04 00 04 00  |........|\n*\n'), /hexdump/],
  ['other text', joined('naïve\tnotes\r\n'), /looks like text/],
  ['a large file of another kind', noise(seeded(), 70000), /another kind of file/],
])('names %s, and makes no map of it', (_, bytes, cause) => {
  expectCause(bytes, cause);
  expect(() => repairMap(bytes)).toThrow(DamagedMapError);
});

it.each(DIALECTS)('lists all that a cut has cost, with $links links, $endian-endian', (dialect) => {
  const bytes = model.bytes(dialect, noise(seeded()));
  for (const length of [1, 40, 73, 100, 111, 120, 140, 156, 165, 175, 300]) {
    const repair = repairMap(bytes.subarray(0, length));
    const after = MemoryMap.from(repair.bytes).chunks();
    for (const { start, size } of model.chunks.filter(({ used }) => used)) {
      const label = `the chunk at ${start}, cut at ${length}`;
      const listed = repair.uncertain.some(
        (chunk) => chunk.start <= start && start < chunk.start + chunk.size,
      );
      if (start + size <= length) expect(after, label).toContainEqual({ start, size, used: true });
      if (start + size - 2 > length) expect(listed, label).toBe(true);
    }
  }
});

it('assumes nothing about a file of the right size', () => {
  expect(repairMap(map)).not.toHaveProperty('assumed');
});
