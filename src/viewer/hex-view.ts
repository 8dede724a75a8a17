import { binAt, MAP_SIZE, WORD } from '../format/layout.js';
import { nameBinSizes } from '../format/names.js';
import { Annotator, type Row } from '../inspect/annotate.js';
import { chunkTitle, rowText } from '../render/hex-dump.js';
import { parseInteger } from '../syntax.js';
import { afterGesture, button, h, panel, redraw, reveal } from './dom.js';
import type { Session } from './session.js';

/** The annotated bytes of the selected chunk or bin header, with a field for each tag and link. */
export function hexView(session: Session): HTMLElement {
  const { scene } = session;
  const title = h('p', { class: 'title', 'aria-live': 'polite' });
  const box = h('div', { class: 'scroll', tabindex: 0 });
  scene.onChange(() => {
    const { survey, chunk, selected } = scene;
    const annotator = new Annotator(survey);
    const bin = binAt(selected);
    title.textContent =
      chunk === undefined ? `Header of bin ${bin}, for ${nameBinSizes(bin)} bytes` : chunkTitle(chunk);
    const rows = chunk === undefined ? annotator.binRows(bin) : annotator.chunkRows(chunk);
    redraw(
      box,
      rows.flatMap((row) => rowElements(session, row)),
    );
    box.scrollTop = 0;
    reveal(box, box.querySelector('.row.bad'));
  });
  return panel(
    'hex',
    'Bytes',
    [h('span', { class: 'hint' }, 'change a tag or link to see what the checker says')],
    title,
    box,
  );
}

function rowElements(session: Session, row: Row): HTMLElement[] {
  const { scene } = session;
  const { hex, ascii } = rowText(scene.survey.image.bytes, row);
  const { offset, length, kind, meaning = '', target, problems } = row;
  const marks = scene.marks.filter(
    (mark) => mark.offset < offset + length && offset < mark.offset + mark.length,
  );
  const decoded =
    target === undefined
      ? h('span', {}, meaning)
      : button(meaning, () => scene.select(target), { id: `follow-${offset}`, class: 'follow' });
  const cells =
    kind === 'tag' || kind === 'link'
      ? [
          h('span', {}, hex),
          ...Array.from({ length: length / WORD }, (_, index) => wordField(session, offset + index * WORD)),
          decoded,
          ...marks.map(({ note }) => h('mark', {}, note)),
        ]
      : [
          h(marks.length > 0 ? 'mark' : 'span', { class: 'bytes' }, hex),
          h('span', { class: 'ascii' }, ascii),
        ];
  return [
    h(
      'div',
      { class: `row ${kind}${problems.length > 0 ? ' bad' : ''}` },
      h('span', { class: 'hint' }, String(offset)),
      ...cells,
    ),
    ...problems.map(({ rule, message }) => h('p', { class: 'bad' }, `! ${rule}: ${message}`)),
  ];
}

function wordField(session: Session, offset: number): HTMLElement {
  const held = (): string => String(session.scene.survey.image.words.get(offset));
  const field = h('input', {
    id: `word-${offset}`,
    value: held(),
    inputmode: 'numeric',
    'aria-label': `Word at ${offset}`,
  });
  const edit = (): void => {
    // The redraw that follows an edit removes this field, which makes it report the change once more.
    if (!field.isConnected || field.value === held()) return;
    session.act(() => {
      const word = parseInteger('a word', field.value.trim(), 0, MAP_SIZE - 1);
      field.value = String(word);
      return { kind: 'edit', offset, word };
    });
  };
  field.addEventListener('change', () => (document.activeElement === field ? edit() : afterGesture(edit)));
  return field;
}
