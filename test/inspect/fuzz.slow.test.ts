import { expect, it } from 'vitest';
import { analyseMap } from '../../src/check/check.js';
import { checkMap, repairMap } from '../../src/index.js';
import { plain } from '../../src/render/colour.js';
import { renderHexDump, sectionsOf } from '../../src/render/hex-dump.js';
import { DIALECTS, firstDifference, poke } from '../support/model.js';
import { noise, randomHeap, seeded } from '../support/random.js';

/** A map that begins with `count` words below `limit`. */
function smallWords(random, limit, count = 32768) {
  const words = new Uint16Array(32768);
  for (let index = 0; index < count; index++) words[index] = random(limit);
  return new Uint8Array(words.buffer);
}

function mutated(random) {
  const dialect = DIALECTS[random(6)];
  const model = randomHeap(random);
  const words = [...model.words(dialect.links)];
  const pick = () => words[random(words.length)];
  const changes = Array.from({ length: random(8) }, () => [pick()[0], random(2) ? pick()[1] : random(300)]);
  const bytes = poke(
    model.bytes(dialect, random(2) ? undefined : smallWords(random, 24, 4096)),
    changes,
    dialect.endian,
  );
  const start = pick()[0];
  return random(3) ? bytes : bytes.fill(random(256), start, start + random(200));
}

it.each([
  ['mutated maps', 300, mutated],
  ['random bytes', 15, (random) => noise(random)],
  ['words that look like tags and links', 30, (random) => smallWords(random, 10 + random(150))],
  ['one word repeated', 30, (random) => new Uint8Array(new Uint16Array(32768).fill(random(80)).buffer)],
])('check, repair and the hex dump cope with %s', (_, runs, make) => {
  const random = seeded();
  for (let run = 0; run < runs; run++) {
    const bytes = make(random);
    const repair = repairMap(bytes);
    expect(checkMap(repair.bytes).problems, `run ${run}`).toEqual([]);
    expect(repair.changes.length === 0, `run ${run}`).toBe(repair.problems.length === 0);
    const listed = repair.changes.map(({ offset, after }) => [offset, after]);
    expect(firstDifference(poke(bytes, listed, repair.dialect.endian), repair.bytes)).toBe(-1);

    const found = analyseMap(bytes);
    const sections = sectionsOf(found);
    const rows = sections.flatMap((section) => section.rows);
    expect(rows.reduce((end, row) => (row.offset === end ? end + row.length : -1), 0)).toBe(65536);
    const marks = [...renderHexDump('map', found, sections, plain)].filter((line) =>
      line.startsWith('   !! '),
    );
    const speltOut = marks.filter((line) => !line.includes('the same problem as at'));
    expect(speltOut).toHaveLength(repair.problems.length);
  }
});
