/** What the page says in answer to a control. It floats under that control, so that it is seen and moves nothing. */
import { MemMapError } from '../../errors.js';
import { h } from '../dom.js';

/** In pixels. */
const GAP = 6;

export const errorBox = h('p', { id: 'error', class: 'floating bad', role: 'alert' });

/** An error stays until the next thing that the user does. */
export function clearErrorOnInput(): void {
  const clear = (): void => errorBox.replaceChildren();
  addEventListener('click', clear, { capture: true });
  addEventListener('keydown', ({ key }) => ['Tab', 'Shift'].includes(key) || clear(), { capture: true });
}

/** Shows a line for each message. With none, it takes the last error away. */
export function showErrors(control: Element, messages: readonly string[]): void {
  errorBox.textContent = messages.join('\n');
  if (messages.length > 0) floatUnder(control, errorBox);
}

/** Runs `act`. If the library refuses, the reason is shown under `control`. */
export function reportingErrors(control: Element, act: () => void): void {
  try {
    act();
    showErrors(control, []);
  } catch (error) {
    if (!(error instanceof MemMapError)) throw error;
    showErrors(control, [error.message]);
  }
}

export function floatUnder(control: Element, box: HTMLElement): void {
  control.scrollIntoView({ block: 'nearest' });
  const { left, bottom } = control.getBoundingClientRect();
  // At the left edge it takes its full width, which says how far right it can go.
  box.style.left = '0';
  const furthestRight = document.body.clientWidth - box.offsetWidth - GAP;
  box.style.left = `${scrollX + Math.max(GAP, Math.min(left, furthestRight))}px`;
  box.style.top = `${scrollY + bottom + GAP}px`;
  box.scrollIntoView({ block: 'nearest' });
}
