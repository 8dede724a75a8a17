import { analyseMap } from '../check/check.js';
import { unpack } from '../render/packed-map.js';
import type { PageData } from '../render/page.js';
import { baseName } from '../render/text.js';
import { button, h } from './dom.js';
import { announcer } from './editor/announcer.js';
import { binsView } from './editor/bins-view.js';
import { commandCopier, opener, saveButton } from './editor/files.js';
import { heapPanel } from './editor/heap-panel.js';
import { hexView } from './editor/hex-view.js';
import { keyboard } from './editor/keyboard.js';
import { clearErrorOnInput, errorBox } from './editor/messages.js';
import { type OpenMap, openMap, openNewMap, openTrace } from './editor/open-map.js';
import { PageState } from './editor/page-state.js';
import { Player } from './editor/player.js';
import { changesView, sentenceView } from './editor/step-view.js';
import { problemsView, totalsView } from './editor/summary-view.js';
import { toolbar } from './editor/toolbar.js';
import { Navigation, type PageView, withoutSharedFolders } from './navigation.js';
import { HeapPicture } from './picture/heap-picture.js';
import { addGradeViews } from './reports/grade-views.js';

const { maps, trace, grades = [] }: PageData = JSON.parse(document.getElementById('data')?.textContent ?? '');
const paths = maps.flatMap(({ name }) => name ?? []);
const state = new PageState(openNewMap());
const { shown } = state;
const picture = new HeapPicture(shown, 'Heap picture');
const player = new Player(state);
const navigation = new Navigation();

// Nothing above the heap changes its height from step to step.
const editor = h(
  'div',
  { id: 'editor' },
  player.element,
  h('section', { id: 'actions', 'aria-label': 'Actions' }, toolbar(state), sentenceView(state)),
  heapPanel(shown, picture),
  h('div', { class: 'column' }, problemsView(shown), changesView(state)),
  h('div', { class: 'column' }, hexView(state), binsView(shown)),
  announcer(state, player),
);

document.body.append(
  h(
    'header',
    {},
    navigation.backLink,
    navigation.heading,
    navigation.chooser,
    totalsView(shown),
    h(
      'div',
      { class: 'group controls' },
      opener((map) => navigation.goTo(navigation.add(mapView(map)))),
      h('span', { class: 'group for-editor' }, saveButton(state), ...commandCopier(state)),
      button('Theme', switchTheme),
    ),
    errorBox,
  ),
  navigation.main,
  keyboard(state, picture, player, switchTheme),
);
clearErrorOnInput();

for (const { name, packed, dialect } of maps) {
  const map = openMap(name, analyseMap(unpack(packed), dialect));
  navigation.add(mapView(trace ? openTrace(trace, map) : map));
}
addGradeViews(navigation, grades, mapView);
if (maps.length + grades.length === 0) navigation.add(mapView(state.current));
navigation.followAddress();

function mapView(map: OpenMap): PageView {
  return {
    label: `${map.history.initial.problems.length === 0 ? '✓' : '!'} ${withoutSharedFolders(map.title, paths)}`,
    heading: baseName(map.title),
    tooltip: map.title,
    show() {
      picture.resetZoom();
      state.switchTo(map);
      return editor;
    },
  };
}

function switchTheme(): void {
  const root = document.documentElement;
  const isDark = root.dataset.theme
    ? root.dataset.theme === 'dark'
    : matchMedia('(prefers-color-scheme: dark)').matches;
  root.dataset.theme = isDark ? 'light' : 'dark';
}
