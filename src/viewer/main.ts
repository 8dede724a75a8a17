import { analyseMap, type MapAnalysis } from '../check/check.js';
import { unpack } from '../render/packed-map.js';
import type { PageData, PageMap, UnreadableFile } from '../render/page.js';
import { baseName, printable } from '../render/text.js';
import { button, h, panel } from './dom.js';
import { announcer } from './editor/announcer.js';
import { binsView } from './editor/bins-view.js';
import { commandCopier } from './editor/command-copier.js';
import { opener, saveButton } from './editor/files.js';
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

/** The view of a file, whose line in the list says whether it has a problem. */
interface FileView extends PageView {
  hasProblem(): boolean;
}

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
shown.onChange(() => navigation.relabel());

for (const file of maps) {
  const view = 'error' in file ? unreadableFileView(file) : mapView(openCarried(file));
  navigation.add(view);
  if (view.hasProblem()) navigation.home ??= view;
}
addGradeViews(navigation, grades, mapView);
if (maps.length + grades.length === 0) navigation.add(mapView(state.current));
navigation.followAddress();

function openCarried({ name, packed, dialect }: PageMap): OpenMap {
  const map = openMap(name, analyseMap(unpack(packed), dialect));
  return trace ? openTrace(trace, map) : map;
}

function mapView(map: OpenMap): FileView {
  // Its line is written when it is added, and again at each change while it is on show.
  const analysis = (): MapAnalysis => (state.current === map ? shown.map.analysis : map.history.initial);
  return fileView(
    map.title,
    () => analysis().problems.length > 0 || map.wrongDialect !== undefined,
    () => {
      picture.resetZoom();
      state.switchTo(map);
      return editor;
    },
  );
}

function unreadableFileView({ name, error }: UnreadableFile): FileView {
  const element = panel(
    'unreadable',
    'This file cannot be read as a map',
    [],
    h('p', { class: 'bad' }, printable(error)),
  );
  return fileView(
    name,
    () => true,
    () => element,
  );
}

function fileView(path: string, hasProblem: () => boolean, show: () => HTMLElement): FileView {
  return {
    label: () => `${hasProblem() ? '!' : '✓'} ${withoutSharedFolders(path, paths)}`,
    heading: baseName(path),
    tooltip: path,
    hasProblem,
    show,
  };
}

function switchTheme(): void {
  const root = document.documentElement;
  const isDark = root.dataset.theme
    ? root.dataset.theme === 'dark'
    : matchMedia('(prefers-color-scheme: dark)').matches;
  root.dataset.theme = isDark ? 'light' : 'dark';
}
