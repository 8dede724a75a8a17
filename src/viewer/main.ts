import { type Survey, survey } from '../check/check.js';
import { endOf, HEAP_START, MAP_SIZE } from '../format/layout.js';
import type { PageData, PageMap } from '../render/page.js';
import { Timeline } from '../trace/timeline.js';
import { binsView } from './bins-view.js';
import { button, h } from './dom.js';
import { HeapView } from './heap-view.js';
import { hexView } from './hex-view.js';
import { keyboard } from './keyboard.js';
import { Player } from './player.js';
import { Scene } from './scene.js';
import { problemsView, totalsView } from './summary-view.js';

const { maps, operations }: PageData = JSON.parse(document.getElementById('data')?.textContent ?? '');
const surveys = maps.map(({ base64, dialect }) =>
  survey(
    Uint8Array.from(atob(base64), (character) => character.charCodeAt(0)),
    dialect,
  ),
);
const timeline =
  operations &&
  new Timeline(
    surveys[0].image.bytes,
    operations.map(([kind, id, size]) => ({ kind, id, size })),
  );

const scene = new Scene(surveys[0], HEAP_START);
const heap = new HeapView(scene);
const player = timeline && new Player(scene, timeline);
const heading = h('h1');

document.body.append(
  h(
    'header',
    {},
    heading,
    ...(maps.length > 1 ? [mapChooser()] : []),
    totalsView(scene),
    button('Theme', switchTheme),
  ),
  h(
    'main',
    {},
    ...(player ? [player.element] : []),
    problemsView(scene),
    heap.element,
    binsView(scene),
    hexView(scene),
  ),
  keyboard(scene, heap, player, switchTheme),
);
showMap(0);

function showMap(index: number): void {
  const shown = surveys[index];
  heading.textContent = maps[index].name;
  document.title = `${maps[index].name} - memMapMgr`;
  scene.show(shown, shown.problems[0]?.offset ?? HEAP_START);
  heap.fit(busyEnd(shown));
}

/** Where the last chunk in use ends, now or at any step; the whole map if there is never one. */
function busyEnd({ chunks }: Survey): number {
  const last = chunks.findLast((chunk) => chunk.used);
  const end = Math.max(last ? endOf(last) : 0, HEAP_START + (timeline?.report.highWaterMark ?? 0));
  return end > HEAP_START ? end : MAP_SIZE;
}

function mapChooser(): HTMLElement {
  const label = ({ name }: PageMap, index: number): string =>
    `${surveys[index].problems.length === 0 ? '✓' : '!'} ${name}`;
  const chooser = h(
    'select',
    { 'aria-label': 'Map' },
    ...maps.map((map, index) => h('option', {}, label(map, index))),
  );
  chooser.addEventListener('change', () => showMap(chooser.selectedIndex));
  return chooser;
}

function switchTheme(): void {
  const { style } = document.documentElement;
  const isDark = style.colorScheme
    ? style.colorScheme === 'dark'
    : matchMedia('(prefers-color-scheme: dark)').matches;
  style.colorScheme = isDark ? 'light' : 'dark';
}
