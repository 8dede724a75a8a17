import { expect, it } from 'vitest';
import { analyseMap } from '../../src/check/check.js';
import { diffWords } from '../../src/inspect/diff-words.js';
import { DIALECTS, Model, poke } from '../support/model.js';

const model = Model.of([20, -36, 16, -40, 8]);

it.each(DIALECTS)(
  'finds any one changed word in $links links, $endian-endian, against each dialect in turn',
  (dialect) => {
    const withLeftovers = model.bytes(dialect).fill(0xee, 98, 126).fill(0xee, 198, 65534);
    for (const [index, [offset, right]] of [...model.words(dialect.links)].entries()) {
      const damaged = analyseMap(poke(withLeftovers, [[offset, right + 4]], dialect.endian));
      const other = DIALECTS[index % DIALECTS.length];
      expect(diffWords(analyseMap(model.bytes(other)), damaged)).toMatchObject({
        words: [{ offset, a: { value: model.words(other.links).get(offset) }, b: { value: right + 4 } }],
        data: [],
      });
    }
  },
);
