import { expect, it } from 'vitest';
import { analyseMap } from '../../src/check/check.js';
import { plain } from '../../src/render/colour.js';
import { renderHexDump, sectionsOf } from '../../src/render/hex-dump.js';
import { Model } from '../support/model.js';
import { randomHeap, seeded } from '../support/random.js';

function dump(bytes, dialect) {
  const found = analyseMap(bytes, dialect);
  return [...renderHexDump('map', found, sectionsOf(found), plain)];
}

it("decodes tags and links beside the file's own bytes", () => {
  const bytes = Model.of([12, -8], true).bytes({ links: 'data', endian: 'big' });
  bytes.set(Buffer.from('hi\x1b'), 74);
  const text = dump(bytes).join('\n');
  expect(text).toContain(`
    0 0x0000  00 56  bin 0 (<=8) forward -> chunk 84          |.V|
    2 0x0002  00 56  bin 0 (<=8) backward -> chunk 84         |.V|
    4 0x0004  00 04 00 04  bin 1 (<=12) empty: self-links     |....|`);
  expect(text).toContain(`
Chunk at 72: 12 bytes, in use; address 74 holds 8 bytes
   72 0x0048  00 0d  header 13: 12 bytes, in use              |..|
   74 0x004a  68 69 1b 00 00 00 00 00                         |hi......|
   82 0x0052  00 0d  footer 13: 12 bytes, in use              |..|

Chunk at 84: 8 bytes, free; belongs in bin 0
   84 0x0054  00 08  header 8: 8 bytes, free                  |..|
   86 0x0056  00 00  forward -> bin 0                         |..|
   88 0x0058  00 00  backward -> bin 0                        |..|
   90 0x005a  00 08  footer 8: 8 bytes, free                  |..|`);
});

it('folds repeats without losing a byte: the map can be read back from its dump', () => {
  const random = seeded();
  const background = new Uint8Array(65536).map(() => (random(500) === 0 ? random(256) : 0));
  const bytes = randomHeap(random).bytes(undefined, background);
  const lines = dump(bytes);
  const readBack = [];
  for (const line of lines) {
    const shown = /^ *\d+ 0x\w{4} {2}((?:[\da-f]{2} )+)/.exec(line)?.[1];
    if (shown) readBack.push(...Buffer.from(shown.replaceAll(' ', ''), 'hex'));
    for (let left = Number(/repeats for (\d+)/.exec(line)?.[1] ?? 0); left > 0; left--)
      readBack.push(readBack.at(-16));
  }
  expect(Buffer.from(readBack).equals(bytes)).toBe(true);
  expect(lines.length).toBeLessThan(1000);
});

it('marks every word of a problem, and spells it out once', () => {
  const marks = dump(new Model().bytes().fill(0, 0, 24)).filter((line) => line.startsWith('   !!'));
  expect(marks).toEqual([
    expect.stringContaining('5 bin headers'),
    ...Array(4).fill('   !! bin-headers: the same problem as at 4'),
  ]);
});

it('does not call a valid map in another dialect damaged', () => {
  expect(dump(new Model().bytes(), { endian: 'big' })[1]).toBe(
    'It is valid in its own dialect, with 1 problem marked !!',
  );
});
