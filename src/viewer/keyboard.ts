import { chunkAround, endOf, HEAP_START, MAP_SIZE } from '../format/layout.js';
import { h } from './dom.js';
import type { HeapView } from './heap-view.js';
import type { Player } from './player.js';
import type { Session } from './session.js';

interface Shortcut {
  readonly keys: readonly string[];
  readonly label: string;
  readonly describe: string;
  /** It is given the index of the key that was pressed. */
  readonly run: (which: number) => void;
  readonly applies?: () => boolean;
}

/** Installs the page's shortcuts, and gives the line that lists them. */
export function keyboard(
  session: Session,
  heap: HeapView,
  player: Player,
  switchTheme: () => void,
): HTMLElement {
  const { scene } = session;
  const neighbour = (which: number): void => {
    const { chunk } = scene;
    const offset = chunk === undefined ? HEAP_START : which === 0 ? chunk.start - 1 : endOf(chunk);
    if (offset >= HEAP_START && offset < MAP_SIZE)
      scene.select(chunkAround(scene.survey.chunks, offset)?.start ?? offset);
  };
  const shortcuts: Shortcut[] = [
    { keys: ['ArrowLeft', 'ArrowRight'], label: '← →', describe: 'chunk', run: neighbour },
    {
      keys: ['-', '+', '='],
      label: '− +',
      describe: 'zoom',
      run: (which) => heap.zoom(which === 0 ? 2 : 1 / 2),
    },
    {
      keys: [',', '.'],
      label: ', .',
      describe: 'undo, redo',
      run: (which) => session.goTo(session.sheet.step + (which === 0 ? -1 : 1)),
    },
    {
      keys: [' '],
      label: 'Space',
      describe: 'play a replay',
      run: () => player.toggle(),
      applies: () => session.sheet.isReplay === true,
    },
    { keys: ['t'], label: 'T', describe: 'theme', run: switchTheme },
  ];

  document.addEventListener('keydown', (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey || belongsToControl(event)) return;
    const key = event.key.length === 1 ? event.key.toLowerCase() : event.key;
    const shortcut = shortcuts.find(({ keys }) => keys.includes(key));
    if (shortcut === undefined || shortcut.applies?.() === false) return;
    event.preventDefault();
    shortcut.run(shortcut.keys.indexOf(key));
  });
  const hints = shortcuts.map(({ label, describe }) => h('span', {}, h('kbd', {}, label), ` ${describe}`));
  return h(
    'footer',
    {},
    ...hints,
    h('span', {}, h('kbd', {}, 'Tab'), ' and ', h('kbd', {}, 'Enter'), ' follow links'),
  );
}

/** Whether the focused control has its own use for the key. */
function belongsToControl({ target, key }: KeyboardEvent): boolean {
  if (!(target instanceof Element)) return false;
  if (target.matches('[type=range]')) return key.startsWith('Arrow');
  if (target.matches('button, [type=file]')) return key === ' ';
  return target.matches('input, select, textarea');
}
