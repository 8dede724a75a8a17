import { addressOf } from '../../format/layout.js';
import type { Action } from '../../history/map-editor.js';
import { parseInteger } from '../../syntax.js';
import { button, h } from '../dom.js';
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
  const repair = actionButton('Repair', () => ({ kind: 'repair' }), 'bad');
  const undo = button('Undo', () => state.goBy(-1));
  const redo = button('Redo', () => state.goBy(1));
  for (const [field, action] of [[sizeField, allocate] as const, [textField, write] as const]) {
    field.addEventListener('keydown', ({ key }) => key === 'Enter' && action.click());
  }

  shown.onChange(() => {
    const isValid = shown.map.analysis.problems.length === 0;
    const hadFocus = document.activeElement;
    allocate.disabled = !isValid;
    for (const action of [resize, free, write]) action.disabled = !isValid || !shown.chunk?.used;
    undo.disabled = state.current.step === 0;
    redo.disabled = state.current.step === state.steps;
    repair.disabled = isValid;
    repair.classList.toggle('unneeded', isValid);
    // A button that has just been used up would drop the keyboard's place.
    if (hadFocus instanceof HTMLButtonElement && hadFocus.disabled) {
      [hadFocus === undo ? redo : undo, allocate].find((other) => !other.disabled)?.focus();
    }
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
