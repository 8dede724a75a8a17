import { type Chunk, isBinHeader } from '../../format/layout.js';
import { h, updateChildren } from '../dom.js';
import { BEFORE_HEIGHT, BREAK_WIDTH, heapBoxes } from './heap-boxes.js';
import { BOX_HEIGHT, HeapLayout, MARGIN } from './heap-layout.js';
import { linkArrows, selectedLinks } from './link-arrows.js';
import type { ShownMap } from './shown-map.js';

const ZOOMS = [0.25, 0.35, 0.5, 0.7, 1, 1.5, 2];
/** Until someone zooms, the picture zooms out whenever the heap needs more rows than this. */
const FITTING_ROWS = 3;
/** A picture with a history keeps room for this many rows of chunks, so that what is under it seldom moves. */
const FEWEST_ROWS = 2;
/** A picture with more rows scrolls, and only those near the view are drawn: a heap can have 8,000 chunks. */
const MOST_ROWS = 4;
/** About the width of a printed page, in em. A script cannot measure it. */
const PAPER_WIDTH = 50;

/**
 * The bin headers and the chunks as boxes, with the selected one's links as arrows.
 * Each row is an element that holds its own part of the arrows, so a printer can end a sheet after any row.
 */
export class HeapPicture {
  readonly element: HTMLElement;
  /** It is told the zoom after each drawing. */
  onZoom: (zoom: number) => void = () => {};
  readonly #shown: ShownMap;
  readonly #linedUpWith: readonly (readonly Chunk[])[] | null;
  readonly #canvas = h('div', { class: 'canvas' });
  /** In pixels, as last measured. The width is 0 while the picture is hidden. */
  #width = 0;
  #em = 0;
  #isPrinting = false;
  #zoom = 1;
  #isZoomedByHand = false;
  #layout: HeapLayout | null = null;

  /** Pictures with the same `linedUpWith` line up. Without it, a picture lines up with its own map a step before. */
  constructor(shown: ShownMap, name: string, linedUpWith: readonly (readonly Chunk[])[] | null = null) {
    this.#shown = shown;
    this.#linedUpWith = linedUpWith;
    // It has no height, so drawing the picture does not resize it.
    const ruler = h('div');
    this.element = h(
      'div',
      { class: 'heap', tabindex: 0, role: 'group', 'aria-label': name },
      ruler,
      this.#canvas,
    );
    this.element.style.setProperty('--box-height', `${BOX_HEIGHT}em`);
    this.element.style.setProperty('--before-height', `${BEFORE_HEIGHT}em`);
    this.element.style.setProperty('--break-width', `${BREAK_WIDTH}em`);

    this.#canvas.addEventListener('click', ({ target }) => {
      const box = (target as Element).closest<HTMLElement>('.box');
      if (box !== null) shown.select(Number(box.dataset.start));
    });
    this.element.addEventListener('scroll', () => this.#fillRows());
    shown.onChange(() => this.#draw());
    new ResizeObserver(([{ contentRect }]) => {
      if (!this.#isZoomedByHand) this.resetZoom();
      this.#width = contentRect.width;
      this.#em = Number.parseFloat(getComputedStyle(ruler).fontSize);
      this.#draw();
    }).observe(ruler);
    for (const event of ['beforeprint', 'afterprint']) {
      addEventListener(event, () => {
        this.#isPrinting = event === 'beforeprint';
        this.#draw();
      });
    }
  }

  /** Goes back to choosing the zoom by itself. */
  resetZoom(): void {
    this.#isZoomedByHand = false;
    this.#zoom = 1;
  }

  /** Zooms in by one level for 1, and out for -1. */
  zoomBy(levels: number): void {
    this.#isZoomedByHand = true;
    this.#zoom = ZOOMS[ZOOMS.indexOf(this.#zoom) + levels] ?? this.#zoom;
    this.#draw();
  }

  #draw(): void {
    if (this.#width === 0) return;
    const layout = this.#fittedLayout();
    this.#layout = layout;
    const fewestRows = this.#linedUpWith === null ? FEWEST_ROWS : 1;
    const rowsInView = Math.min(Math.max(layout.chunkRows, fewestRows), MOST_ROWS);
    this.element.style.height = `${layout.heightOf(rowsInView)}em`;
    this.element.classList.toggle('scrolls', layout.chunkRows > MOST_ROWS);
    this.#sizeRows(layout);
    this.#scrollToSelection(layout);
    this.#fillRows();
    this.onZoom(this.#zoom);
  }

  /** A step never zooms in, or a heap that is about to fill a row would flip between two zooms. */
  #fittedLayout(): HeapLayout {
    const { analysis, before } = this.#shown.map;
    const heaps = this.#linedUpWith ?? [analysis.chunks];
    const rowWidth = this.#isPrinting ? PAPER_WIDTH : this.#width / this.#em;
    // A screen keeps room for the chunks that the next step replaces, but paper has no next step.
    const showsBefore = this.#isPrinting ? before !== null : this.#linedUpWith === null;
    const roomBelow = showsBefore ? BEFORE_HEIGHT : MARGIN;
    const layoutAt = (zoom: number): HeapLayout =>
      new HeapLayout(heaps, { rowWidth, zoom, roomBelow, before: before?.chunks });
    if (this.#isZoomedByHand) return layoutAt(this.#zoom);

    let level = ZOOMS.indexOf(this.#isPrinting ? 1 : this.#zoom);
    let layout = layoutAt(ZOOMS[level]);
    while (level > 0 && layout.chunkRows > FITTING_ROWS) {
      level--;
      layout = layoutAt(ZOOMS[level]);
    }
    if (!this.#isPrinting) this.#zoom = ZOOMS[level];
    return layout;
  }

  #sizeRows({ rows, binRows }: HeapLayout): void {
    const elements = [...this.#canvas.children];
    for (const surplus of elements.slice(rows.length)) surplus.remove();
    for (const [index, { top, bottom }] of rows.entries()) {
      const element = elements[index] ?? this.#canvas.appendChild(h('div'));
      element.className = index < binRows ? 'heap-row bin-row' : 'heap-row';
      element.setAttribute('style', `height:${bottom - top}em;--top:${top}em`);
    }
  }

  /** Scrolls no further than it must to have the selected chunk in view, or the first chunk of the selected bin. */
  #scrollToSelection(layout: HeapLayout): void {
    const start = this.#shown.chunk?.start ?? selectedLinks(this.#shown)[0].target;
    if (start === null || isBinHeader(start)) return;
    const rowsAbove = layout.locate(start).row - layout.binRows;
    const withRowAtTop = rowsAbove * layout.rowPitch;
    const withRowAtBottom = (rowsAbove + 1 - MOST_ROWS) * layout.rowPitch;
    const top = Math.min(Math.max(this.element.scrollTop / this.#em, withRowAtBottom), withRowAtTop);
    this.element.scrollTop = top * this.#em;
  }

  /** Draws the rows that are in view or next to it, and empties the others. The bins are always in view. */
  #fillRows(): void {
    const layout = this.#layout;
    if (layout === null) return;
    const top = this.element.scrollTop / this.#em - layout.rowPitch;
    const bottom = top + layout.heightOf(MOST_ROWS + 2);
    for (const [index, element] of [...this.#canvas.children].entries()) {
      const row = layout.rows[index];
      const isDrawn = this.#isPrinting || index < layout.binRows || (row.bottom > top && row.top < bottom);
      updateChildren(
        element,
        isDrawn ? [...heapBoxes(this.#shown, row), linkArrows(this.#shown, layout, row)] : [],
      );
    }
  }
}
