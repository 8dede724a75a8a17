/** The page's rules on steps and the selection, which need no browser. */
import { expect, it } from 'vitest';
import { analyseMap } from '../../src/check/check.js';
import { openMap, remarksOn } from '../../src/viewer/editor/open-map.js';
import { PageState } from '../../src/viewer/editor/page-state.js';
import { Model } from '../support/model.js';

/** Chunks at 72, 92, 112 and 132. The last step allocated the one at 132. */
function withFourChunks() {
  const state = new PageState(openMap(null, analyseMap(Model.of([20, 20, 20]).bytes())));
  state.take({ kind: 'allocate', size: 16 });
  return state;
}

it.each([
  ['a free', { kind: 'free', address: 94 }, 92, 92],
  ['a resize that moves', { kind: 'resize', address: 94, size: 40 }, 92, 152],
  ['a write', { kind: 'write', address: 114, text: 'a' }, 112, 112],
  ['an edit', { kind: 'edit', offset: 90, word: 0 }, 72, 72],
  ['an allocation', { kind: 'allocate', size: 4 }, 152, 152],
])('selects the chunk of %s that is undone, and again when it is redone', (_, action, undone, redone) => {
  const state = withFourChunks();
  state.take(action);
  state.shown.select(132);
  state.undo();
  expect([state.current.step, state.shown.chunk.start]).toEqual([1, undone]);
  state.shown.select(132);
  state.redo();
  expect([state.current.step, state.shown.chunk.start]).toEqual([2, redone]);
});

it('keeps the selection when there is nothing to redo or undo', () => {
  const state = withFourChunks();
  state.shown.select(92);
  state.redo();
  expect(state.shown.selected).toBe(92);
  state.undo();
  state.shown.select(112);
  state.undo();
  expect([state.current.step, state.shown.selected]).toEqual([0, 112]);
});

it('refuses to write no text, and keeps the step that could be redone', () => {
  const state = withFourChunks();
  state.undo();
  expect(() => state.take({ kind: 'write', address: 74, text: '' })).toThrow('nothing to write');
  expect([state.current.step, state.current.history.actions[0].kind]).toEqual([0, 'allocate']);
});

it.each([{ endian: 'big' }, { links: 'field' }])(
  'opens a valid map as valid, though %j was expected',
  (wanted) => {
    const map = openMap('m', analyseMap(new Model().bytes(), wanted));
    expect(map.history.initial.problems).toEqual([]);
    expect(remarksOn(map)).toEqual([
      expect.stringContaining('valid with chunk links, little-endian; expected'),
    ]);
  },
);
