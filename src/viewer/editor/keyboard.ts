import { BIN_HEADERS } from '../../format/layout.js';
import { h } from '../dom.js';
import type { HeapPicture } from '../picture/heap-picture.js';
import type { PageState } from './page-state.js';
import type { Player } from './player.js';

interface Shortcut {
  /** What each of its keys does. */
  readonly keys: Readonly<Record<string, () => void>>;
  readonly label: string;
  readonly describe: string;
  readonly applies: () => boolean;
}

/** Installs the page's shortcuts, and gives the line that lists them. */
export function keyboard(
  state: PageState,
  picture: HeapPicture,
  player: Player,
  switchTheme: () => void,
): HTMLElement {
  const { shown } = state;
  const selectNeighbour = (by: number): void => {
    const starts = [...BIN_HEADERS, ...shown.map.analysis.chunks.map(({ start }) => start)];
    const neighbour = starts[starts.findLastIndex((start) => start <= shown.selected) + by];
    if (neighbour !== undefined) shown.select(neighbour);
  };
  const isEditing = (): boolean => picture.element.isConnected;
  const shortcuts: Shortcut[] = [
    {
      keys: { ArrowLeft: () => selectNeighbour(-1), ArrowRight: () => selectNeighbour(1) },
      label: '← →',
      describe: 'chunk',
      applies: isEditing,
    },
    {
      keys: { '-': () => picture.zoomBy(-1), '+': () => picture.zoomBy(1), '=': () => picture.zoomBy(1) },
      label: '− +',
      describe: 'zoom',
      applies: isEditing,
    },
    {
      keys: { ',': () => state.undo(), '.': () => state.redo() },
      label: ', .',
      describe: 'undo, redo',
      applies: isEditing,
    },
    {
      keys: { ' ': () => player.toggle() },
      label: 'Space',
      describe: 'play a replay',
      applies: () => isEditing() && state.current.isReplay === true,
    },
    { keys: { t: switchTheme }, label: 'T', describe: 'theme', applies: () => true },
  ];

  // :focus-visible cannot tell this, since any key turns it on.
  let isFocusFromPointer = false;
  document.addEventListener('pointerdown', () => {
    isFocusFromPointer = true;
  });
  document.addEventListener('keydown', (event) => {
    if (event.key === 'Tab') isFocusFromPointer = false;
    if (event.ctrlKey || event.metaKey || event.altKey || belongsToControl(event, isFocusFromPointer)) return;
    const key = event.key.length === 1 ? event.key.toLowerCase() : event.key;
    const shortcut = shortcuts.find(({ keys }) => Object.hasOwn(keys, key));
    if (shortcut === undefined || !shortcut.applies()) return;
    event.preventDefault();
    shortcut.keys[key]();
  });
  const hints = shortcuts.map(({ label, describe }) => h('span', {}, h('kbd', {}, label), ` ${describe}`));
  return h(
    'footer',
    { class: 'controls for-editor' },
    ...hints,
    h('span', {}, h('kbd', {}, 'Tab'), ' and ', h('kbd', {}, 'Enter'), ' follow links'),
  );
}

/**
 * Whether the focused control has its own use for the key. Space presses a control that the keyboard has reached,
 * but not one that a click has left the focus on.
 */
function belongsToControl({ target, key }: KeyboardEvent, isFocusFromPointer: boolean): boolean {
  if (!(target instanceof Element)) return false;
  if (target.matches('[type=range]')) return key.startsWith('Arrow');
  if (key === ' ' && target.matches('button, select, [type=file]')) return !isFocusFromPointer;
  return target.matches('input:not([type=file]), select, textarea');
}
