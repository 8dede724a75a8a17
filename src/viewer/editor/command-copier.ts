import { renderCommands, WHERE_TO_PASTE } from '../../render/commands.js';
import { button, h } from '../dom.js';
import { floatUnder } from './messages.js';
import type { PageState } from './page-state.js';

/** A browser takes seconds to lay out a long replay's commands. */
const MOST_CHARACTERS_SHOWN = 70_000;
const MOST_ROWS_SHOWN = 14;

const OUTCOMES = {
  waiting: { look: 'hint', text: 'Copying…' },
  copied: { look: 'pass', text: '✓ Copied to the clipboard.' },
  refused: {
    look: 'bad',
    text: '! Not copied: the browser refused. The lines are selected, so copy them yourself.',
  },
};

/** The "Copy commands" button, and a box that shows the commands and says whether they reached the clipboard. */
export function commandCopier(state: PageState): [button: HTMLElement, box: HTMLElement] {
  const outcome = h('div', { id: 'copy-outcome', 'aria-live': 'polite' });
  const field = h('textarea', {
    readonly: '',
    'aria-label': 'Commands',
    'aria-describedby': 'copy-outcome where-to-paste',
  });
  const box = h(
    'div',
    { id: 'commands', class: 'floating', popover: 'auto', tabindex: -1 },
    outcome,
    h('p', { id: 'where-to-paste' }, `${WHERE_TO_PASTE} They make this map in a new file.`),
    field,
  );
  box.addEventListener('focusout', () => setTimeout(() => box.matches(':focus-within') || box.hidePopover()));

  const say = ({ look, text }: { look: string; text: string }): void => {
    outcome.className = look;
    outcome.textContent = text;
  };
  const show = (content: string): void => {
    field.value = content;
    field.rows = Math.min(content.split('\n').length, MOST_ROWS_SHOWN);
    box.showPopover();
    floatUnder(copy, box);
    field.select();
  };
  const copy = button('Copy commands', async () => {
    const { history, step } = state.current;
    const lines = renderCommands(history, step);
    const text = `${lines.join('\n')}\n`;
    say(OUTCOMES.waiting);
    show(text.length > MOST_CHARACTERS_SHOWN ? `# The ${lines.length} lines are too long to show.` : text);
    try {
      // A page that is served without HTTPS has no `clipboard` at all.
      await navigator.clipboard.writeText(text);
      say(OUTCOMES.copied);
    } catch {
      say(OUTCOMES.refused);
      show(text);
    }
  });
  return [copy, box];
}
