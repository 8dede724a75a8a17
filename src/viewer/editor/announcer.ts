import { h } from '../dom.js';
import type { PageState } from './page-state.js';
import type { Player } from './player.js';
import { sentenceOf } from './step-view.js';

/** A held key or a dragged slider takes steps faster than this, in milliseconds. */
const QUIET_TIME = 250;

/** What a screen reader says: the last step or the new selection, once the page has come to rest. */
export function announcer(state: PageState, player: Player): HTMLElement {
  const element = h('p', { class: 'unseen', role: 'status' });
  let hasStepped = false;
  let timer: ReturnType<typeof setTimeout>;
  const announceAtRest = (): void => {
    clearTimeout(timer);
    timer = setTimeout(() => {
      if (player.isPlaying) return announceAtRest();
      element.textContent = hasStepped ? sentenceOf(state) : state.shown.selectionTitle;
      hasStepped = false;
    }, QUIET_TIME);
  };
  state.onStep(() => {
    hasStepped = true;
  });
  state.shown.onChange(announceAtRest);
  return element;
}
