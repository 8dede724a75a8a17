import { h } from './dom.js';
import type { Session } from './session.js';

const DAMAGED = 'This map is damaged. Set a bad word right in the bytes below, or repair it.';
const INVITATION =
  'Type a size and allocate it, or select a chunk. Each step marks the words that it writes.';

/** What the last step did, word by word, or why it was refused. */
export function stepView(session: Session): HTMLElement {
  const { scene } = session;
  const refusal = h('p', { id: 'refusal', class: 'bad', role: 'alert' });
  const sentence = h('p', { id: 'sentence', 'aria-live': 'polite' });
  const list = h('ul', { id: 'changes', class: 'scroll', 'aria-label': 'Changed words' });
  session.onChange(() => {
    refusal.textContent = session.refusal;
    const { frame, sheet } = session;
    sentence.textContent =
      frame.sentence || sheet.remarks?.join(' ') || (frame.survey.problems.length > 0 ? DAMAGED : INVITATION);
  });
  scene.onChange(() => {
    const marks = session.sheet.step === 0 ? [] : scene.marks;
    list.hidden = marks.length === 0;
    list.replaceChildren(
      ...marks.map(({ offset, name, note }) =>
        h(
          'li',
          {},
          h('mark', {}, note),
          h('span', {}, h('span', { class: 'hint' }, ` word ${offset}: `), name),
        ),
      ),
    );
  });
  return h('div', { id: 'step' }, refusal, sentence, list);
}
