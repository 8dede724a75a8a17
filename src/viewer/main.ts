import { survey } from '../check/check.js';
import { unpack } from '../render/packed-map.js';
import type { PageData } from '../render/page.js';
import { baseName, printable } from '../render/text.js';
import { binsView } from './bins-view.js';
import { button, h } from './dom.js';
import { gradeView } from './failure-view.js';
import { commandCopier, opener, saveButton, traceSheet } from './files.js';
import { HeapView } from './heap-view.js';
import { hexView } from './hex-view.js';
import { keyboard } from './keyboard.js';
import { Player } from './player.js';
import { mapSheet, newMap, Session, type Sheet } from './session.js';
import { stepView } from './step-view.js';
import { problemsView, totalsView } from './summary-view.js';
import { toolbar } from './toolbar.js';

/** Something to choose from the page's list: a sheet, and for a graded program the report that goes above it. */
type Entry = () => { sheet: Sheet; element?: HTMLElement };

const { maps, trace, grades = [] }: PageData = JSON.parse(document.getElementById('data')?.textContent ?? '');
const session = new Session(mapSheet(null, newMap()));
const { scene } = session;
const heap = new HeapView(scene);
const player = new Player(session);
const heading = h('h1');
const report = h('div', { id: 'report' });
const chooser = h('select', { 'aria-label': 'Map' });
const entries: Entry[] = [];
const [copyButton, commandBox] = commandCopier(session);

document.body.append(
  h(
    'header',
    {},
    heading,
    chooser,
    totalsView(scene),
    h(
      'div',
      { class: 'group' },
      opener(session, (sheet) => {
        choose(addSheet(sheet));
        heap.element.focus({ preventScroll: true });
      }),
      saveButton(session),
      copyButton,
      button('Theme', switchTheme),
    ),
  ),
  h(
    'main',
    {},
    commandBox,
    report,
    player.element,
    h('section', { id: 'work', 'aria-label': 'Actions' }, toolbar(session), stepView(session)),
    problemsView(scene),
    heap.inPanel(),
    binsView(scene),
    hexView(session),
  ),
  keyboard(session, heap, player, switchTheme),
);
chooser.addEventListener('change', () => choose(chooser.selectedIndex));

for (const { name, packed, dialect } of maps) {
  const sheet = mapSheet(name, survey(unpack(packed), dialect));
  const operations = trace?.operations.map(([kind, id, size]) => ({ kind, id, size })) ?? [];
  addSheet(trace ? traceSheet(trace.name, sheet, operations, trace.neededBytes) : sheet);
}
for (const grade of grades) {
  let view: ReturnType<Entry> | undefined;
  add(
    `${grade.checks.some(({ failure }) => failure) ? '!' : '✓'} ${grade.name}`,
    () => (view ??= gradeView(session, grade)),
  );
}
if (entries.length === 0) addSheet(session.sheet);
choose(0);

function add(label: string, entry: Entry): number {
  chooser.append(h('option', {}, printable(label)));
  chooser.hidden = entries.length === 0;
  return entries.push(entry) - 1;
}

function addSheet(sheet: Sheet): number {
  return add(`${sheet.history.initial.problems.length === 0 ? '✓' : '!'} ${sheet.title}`, () => ({ sheet }));
}

function choose(index: number): void {
  const { sheet, element } = entries[index]();
  chooser.selectedIndex = index;
  heading.textContent = printable(baseName(sheet.title));
  heading.title = printable(sheet.title);
  document.title = `${heading.textContent} - memMapMgr`;
  report.replaceChildren(...(element ? [element] : []));
  heap.unzoom();
  session.open(sheet);
}

function switchTheme(): void {
  const { style } = document.documentElement;
  const isDark = style.colorScheme
    ? style.colorScheme === 'dark'
    : matchMedia('(prefers-color-scheme: dark)').matches;
  style.colorScheme = isDark ? 'light' : 'dark';
}
