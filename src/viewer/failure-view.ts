import { survey } from '../check/check.js';
import { WORD } from '../format/layout.js';
import { MAP_NAME } from '../format/names.js';
import { unpack } from '../render/packed-map.js';
import type { FailureReport, Report } from '../render/report.js';
import { button, h } from './dom.js';
import { HeapView } from './heap-view.js';
import { Scene } from './scene.js';
import { firstOfInterest, mapSheet, newMap, type Session, type Sheet } from './session.js';

const SIDES = [
  { side: 'before', caption: 'Before the call', column: 'before' },
  { side: 'legal', caption: 'A legal result', column: 'right' },
  { side: 'found', caption: "The program's result", column: 'found' },
] as const;

type PageFailure = FailureReport & { readonly check: string };
type Side = (typeof SIDES)[number];

/** A program's failed checks, and the map to work on first: what the program made of the first of them. */
export function gradeView(
  session: Session,
  { name: program, summary, checks }: Report,
): { sheet: Sheet; element: HTMLElement } {
  const failures = checks.flatMap(({ name, failure }) => (failure ? { ...failure, check: name } : []));
  const sheets = failures.map((failure) => SIDES.map((side) => sheetOf(program, failure, side)));
  const show = (sheet: Sheet): void => {
    session.open(sheet);
    document.getElementById('work')?.scrollIntoView();
  };
  const sections = failures.map((failure, index) =>
    h(
      'section',
      { class: 'failure' },
      h('h2', {}, `${failure.check} failed`),
      h('p', {}, failure.explanation.join(' ')),
      h('div', { class: 'sides' }, ...SIDES.map((side, i) => figureOf(side, sheets[index][i], show))),
      h(
        'div',
        { class: 'details' },
        h('div', { class: 'scroll' }, tableOf(failure)),
        h('pre', { class: 'scroll' }, failure.evidence.flatMap(({ lines }) => lines).join('\n')),
      ),
    ),
  );
  const failed = failures.length === 0 ? '' : `. Failed: ${failures.map(({ check }) => check).join(', ')}.`;
  const sheet = sheets[0]?.findLast(Boolean) ?? { ...mapSheet(null, newMap()), title: program };
  return { sheet, element: h('div', {}, h('p', { id: 'score' }, summary + failed), ...sections) };
}

function sheetOf(
  title: string,
  { check, words, dialect, maps }: PageFailure,
  { side, caption }: Side,
): Sheet | undefined {
  const packed = maps[side];
  if (packed === null) return undefined;
  const marks = words.map(({ offset, field, right, found }) => ({
    offset,
    length: WORD,
    name: field,
    note: side === 'found' ? `should be ${right}` : `the program left ${found}`,
  }));
  const remarks = [`This is a map from the check ${check}: ${caption.toLowerCase()}.`];
  return { ...mapSheet(MAP_NAME, survey(unpack(packed), dialect)), title, marks, remarks };
}

function figureOf(
  { side, caption }: Side,
  sheet: Sheet | undefined,
  show: (sheet: Sheet) => void,
): HTMLElement {
  if (sheet === undefined)
    return h('figure', {}, h('figcaption', {}, caption), h('p', { class: 'hint' }, 'There is no map.'));
  const scene = new Scene(sheet.history.initial);
  const heap = new HeapView(scene);
  scene.show(scene.survey, sheet.marks ?? [], firstOfInterest(sheet));
  return h(
    'figure',
    { 'data-side': side },
    h(
      'figcaption',
      {},
      caption,
      button('Work on it', () => show(sheet)),
    ),
    heap.element,
  );
}

function tableOf({ words }: PageFailure): HTMLElement | string {
  const row = (cell: 'th' | 'td', ...cells: (string | number | null)[]): HTMLElement =>
    h('tr', {}, ...cells.map((text) => h(cell, {}, String(text ?? ''))));
  const rows = words.map((word) =>
    row('td', word.offset, word.field, ...SIDES.map(({ column }) => word[column])),
  );
  return rows.length === 0
    ? ''
    : h('table', {}, row('th', 'offset', 'word', ...SIDES.map(({ column }) => column)), ...rows);
}
