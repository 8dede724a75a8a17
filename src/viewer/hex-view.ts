import { binAt } from '../format/layout.js';
import { nameBinSizes } from '../format/names.js';
import { Annotator, type Row } from '../inspect/annotate.js';
import { chunkTitle, rowText } from '../render/hex-dump.js';
import { button, h, panel, redraw, reveal } from './dom.js';
import type { Scene } from './scene.js';

/** The annotated bytes of the selected chunk or bin header. */
export function hexView(scene: Scene): HTMLElement {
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
      rows.flatMap((row) => rowElements(scene, row)),
    );
    box.scrollTop = 0;
    reveal(box, box.querySelector('.row.bad'));
  });
  return panel('hex', 'Bytes', [], title, box);
}

function rowElements(scene: Scene, row: Row): HTMLElement[] {
  const { hex, ascii } = rowText(scene.survey.image.bytes, row);
  const { meaning = '', target, problems } = row;
  const decoded =
    target === undefined ? meaning : button(meaning, () => scene.select(target), { class: 'follow' });
  return [
    h(
      'div',
      { class: `row ${row.kind}${problems.length > 0 ? ' bad' : ''}` },
      h('span', { class: 'hint' }, String(row.offset)),
      h('span', {}, `${hex}  `, decoded),
      h('span', { class: 'ascii' }, ascii),
    ),
    ...problems.map(({ rule, message }) => h('p', { class: 'bad' }, `! ${rule}: ${message}`)),
  ];
}
