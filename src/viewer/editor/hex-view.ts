import { binAt, MAP_SIZE, WORD } from '../../format/layout.js';
import { Annotator, isInRow, type Row } from '../../inspect/annotate.js';
import { problemDescriber } from '../../render/hex-dump.js';
import { parseInteger } from '../../syntax.js';
import { afterGesture, button, h, panel, redraw, reveal } from '../dom.js';
import { markedBytes, marksIn } from './changed-bytes.js';
import { reportingErrors } from './messages.js';
import type { PageState } from './page-state.js';

const SELECTED_PROBLEM = '#hex .problem[aria-current="true"]';

/** The annotated bytes of the selected chunk or bin header, with a field for each tag and link. */
export function hexView(state: PageState): HTMLElement {
  const { shown } = state;
  const title = h('p', { class: 'title' });
  const box = h('div', { class: 'scroll', tabindex: 0 });
  shown.onChange(() => {
    const { chunk, selected } = shown;
    const changedWords = shown.map.marks.filter(({ length }) => length === WORD).map(({ offset }) => offset);
    const annotator = new Annotator(shown.map.analysis, changedWords);
    title.textContent = shown.selectionTitle;
    const rows = chunk === undefined ? annotator.binRows(binAt(selected)) : annotator.chunkRows(chunk);
    const describe = problemDescriber();
    redraw(
      box,
      rows.map((row) => rowView(state, row, describe(row))),
    );
    box.scrollTop = 0;
    reveal(
      box,
      box.querySelector(SELECTED_PROBLEM) ?? box.querySelector('.problem') ?? box.querySelector('mark'),
    );
  });
  return panel(
    'hex',
    'Bytes',
    [h('span', { class: 'hint controls' }, 'change a tag or link to see what the checker says')],
    title,
    box,
  );
}

/** Scrolls the page to the bad word that is selected. */
export function goToSelectedProblem(): void {
  document.querySelector(SELECTED_PROBLEM)?.scrollIntoView({ block: 'nearest' });
}

/** A row with a bad word comes with what is wrong with it. */
function rowView(state: PageState, row: Row, problems: readonly string[]): HTMLElement {
  const { shown } = state;
  const { offset, length, kind, meaning = '', target } = row;
  const { hex, ascii } = markedBytes(shown.map, row);
  const decoded =
    target === undefined
      ? h('span', {}, meaning)
      : button(meaning, () => shown.select(target), { id: `follow-${offset}`, class: 'follow' });
  const cells =
    kind === 'tag' || kind === 'link'
      ? [
          h('span', {}, ...hex),
          ...Array.from({ length: length / WORD }, (_, index) => wordField(state, offset + index * WORD)),
          decoded,
          ...marksIn(shown.map, row).map(({ note }) => h('span', { class: 'note' }, note)),
        ]
      : [h('span', { class: 'bytes' }, ...hex), h('span', { class: 'ascii' }, ...ascii)];
  const element = h(
    'div',
    { class: `row ${kind}${problems.length > 0 ? ' bad' : ''}` },
    h('span', { class: 'hint' }, String(offset)),
    ...cells,
  );
  if (problems.length === 0) return element;
  return h(
    'div',
    { class: 'problem', 'aria-current': String(isInRow(shown.selected, row)) },
    element,
    ...problems.map((text) => h('p', { class: 'bad' }, `! ${text}`)),
  );
}

function wordField(state: PageState, offset: number): HTMLElement {
  const held = (): string => String(state.shown.map.analysis.image.words.get(offset));
  const field = h('input', {
    id: `word-${offset}`,
    value: held(),
    inputmode: 'numeric',
    'aria-label': `Word at ${offset}`,
  });
  const edit = (): void => {
    // The redraw that follows an edit removes this field, which makes it report the change once more.
    if (!field.isConnected || field.value === held()) return;
    reportingErrors(field, () => {
      const word = parseInteger(`the word at ${offset}`, field.value.trim(), 0, MAP_SIZE - 1);
      field.value = String(word);
      // It may be the same value, written in hex.
      if (field.value !== held()) state.take({ kind: 'edit', offset, word });
    });
  };
  field.addEventListener('change', () => (document.activeElement === field ? edit() : afterGesture(edit)));
  return field;
}
