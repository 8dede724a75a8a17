import { addressOf } from '../format/layout.js';
import { parseInteger } from '../syntax.js';
import { button, enable, h } from './dom.js';
import type { Session } from './session.js';

/** The controls that change the heap. */
export function toolbar(session: Session): HTMLElement {
  const { scene } = session;
  const sizeField = h('input', {
    id: 'size',
    inputmode: 'numeric',
    value: 100,
    size: 6,
    autocomplete: 'off',
  });
  const textField = h('input', { id: 'text', size: 14, autocomplete: 'off' });
  const size = (): number => parseInteger('the size', sizeField.value.trim(), 1);
  const address = (): number => addressOf(scene.chunk?.start ?? 0);

  const allocate = button('Allocate', () => session.act(() => ({ kind: 'allocate', size: size() })), {
    class: 'main',
  });
  const resize = button('Resize', () =>
    session.act(() => ({ kind: 'resize', address: address(), size: size() })),
  );
  const free = button('Free', () => session.act(() => ({ kind: 'free', address: address() })));
  const write = button('Write', () =>
    session.act(() => ({ kind: 'write', address: address(), text: textField.value })),
  );
  const repair = button('Repair', () => session.act(() => ({ kind: 'repair' })), { class: 'bad' });
  const undo = button('Undo', () => session.goTo(session.sheet.step - 1));
  const redo = button('Redo', () => session.goTo(session.sheet.step + 1));
  for (const [field, action] of [[sizeField, allocate] as const, [textField, write] as const]) {
    field.addEventListener('keydown', ({ key }) => key === 'Enter' && action.click());
  }

  scene.onChange(() => {
    const isValid = scene.survey.problems.length === 0;
    const hadFocus = document.activeElement;
    enable([allocate], isValid);
    enable([resize, free, write], isValid && scene.chunk?.used === true);
    enable([undo], session.sheet.step > 0);
    enable([redo], session.sheet.step < session.steps);
    repair.hidden = isValid;
    // A button that has just been used up would drop the keyboard's place.
    if (hadFocus instanceof HTMLButtonElement && (hadFocus.disabled || hadFocus.hidden)) {
      [hadFocus === undo ? redo : undo, allocate].find((other) => !other.disabled)?.focus();
    }
  });
  const group = (...controls: (Node | string)[]): HTMLElement => h('div', { class: 'group' }, ...controls);
  return h(
    'div',
    { id: 'toolbar' },
    group(h('label', { for: 'size' }, 'Size'), sizeField, allocate, resize, free),
    group(h('label', { for: 'text' }, 'Text'), textField, write),
    group(undo, redo, repair),
  );
}
