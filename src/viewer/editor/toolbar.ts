import { addressOf } from '../../format/layout.js';
import type { Action } from '../../history/map-editor.js';
import { parseInteger } from '../../syntax.js';
import { button, h, setUsable } from '../dom.js';
import { reportingErrors } from './messages.js';
import type { PageState } from './page-state.js';

/** The controls that change the heap. */
export function toolbar(state: PageState): HTMLElement {
  const { shown } = state;
  const sizeField = h('input', {
    id: 'size',
    inputmode: 'numeric',
    value: 100,
    size: 6,
    autocomplete: 'off',
  });
  const textField = h('input', { id: 'text', autocomplete: 'off' });
  const size = (): number => parseInteger('the size', sizeField.value.trim(), 1);
  const address = (): number => addressOf(shown.chunk?.start ?? 0);

  const actionButton = (label: string, action: () => Action, kind = ''): HTMLButtonElement => {
    const element = button(label, () => reportingErrors(element, () => state.take(action())), {
      class: kind,
    });
    return element;
  };
  const allocate = actionButton('Allocate', () => ({ kind: 'allocate', size: size() }), 'main');
  const resize = actionButton('Resize', () => ({ kind: 'resize', address: address(), size: size() }));
  const free = actionButton('Free', () => ({ kind: 'free', address: address() }));
  const write = actionButton('Write', () => ({ kind: 'write', address: address(), text: textField.value }));
  const repair = actionButton('Repair', () => ({ kind: 'repair' }), 'repair bad');
  const undo = button('Undo', () => state.undo());
  const redo = button('Redo', () => state.redo());
  for (const [field, action] of [[sizeField, allocate] as const, [textField, write] as const]) {
    field.addEventListener('keydown', ({ key }) => key === 'Enter' && action.click());
  }

  state.onStep(() => {
    const { step, size } = state.current;
    if (step === 0 && size !== undefined) sizeField.value = String(size);
  });
  shown.onChange(() => {
    const isValid = shown.map.analysis.problems.length === 0;
    setUsable(allocate, isValid);
    for (const action of [resize, free, write]) setUsable(action, isValid && shown.chunk?.used === true);
    setUsable(undo, state.current.step > 0);
    setUsable(redo, state.current.step < state.steps);
    setUsable(repair, !isValid);
  });
  const group = (...controls: (Node | string)[]): HTMLElement => h('div', { class: 'group' }, ...controls);
  return h(
    'div',
    { id: 'toolbar', class: 'controls' },
    group(h('label', { for: 'size' }, 'Size'), sizeField, allocate, resize, free),
    group(h('label', { for: 'text' }, 'Text'), textField, write),
    group(undo, redo, repair),
  );
}
