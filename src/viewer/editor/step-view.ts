import { counted } from '../../syntax.js';
import { h, panel } from '../dom.js';
import type { Mark } from '../picture/shown-map.js';
import { remarksOn } from './open-map.js';
import type { PageState } from './page-state.js';

/** In characters. */
const LONG_SENTENCE = 250;
const DAMAGED = 'This map is damaged. Set a bad word right in the bytes below, or repair it.';
const INVITATION =
  'Type a size and allocate it, or select a chunk. Each step marks the words that it writes.';

/** What the last step did, or what there is to say before the first. */
export function sentenceOf({ result, current }: PageState): string {
  if (result !== null) return result.sentence;
  const remarks = remarksOn(current);
  if (remarks.length > 0) return remarks.join(' ');
  return current.history.initial.problems.length > 0 ? DAMAGED : INVITATION;
}

export function sentenceView(state: PageState): HTMLElement {
  const element = h('p', { id: 'sentence', class: 'scroll', tabindex: 0 });
  state.onStep(() => {
    const sentence = sentenceOf(state);
    element.textContent = sentence;
    element.classList.toggle('wordy', sentence.length > LONG_SENTENCE);
  });
  return element;
}

/** The marked words, each with its old and new value. Only a map from a report has any before its first step. */
export function changesView({ shown }: PageState): HTMLElement {
  const list = h('ul', { class: 'scroll', tabindex: 0 });
  const hint = h('span', { class: 'hint' });
  const item = ({ offset, name, note }: Mark): HTMLElement =>
    h('li', {}, h('mark', {}, note), h('span', {}, h('span', { class: 'hint' }, ` word ${offset}: `), name));
  shown.onChange(() => {
    const { marks, before } = shown.map;
    const isFromReport = before === null && marks.length > 0;
    hint.textContent = isFromReport ? 'where the program went wrong' : counted(marks.length, 'change');
    list.hidden = marks.length === 0;
    list.replaceChildren(...marks.map(item));
  });
  return panel('changes', 'Changed words', [hint], list);
}
