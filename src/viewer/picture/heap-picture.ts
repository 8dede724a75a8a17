import { type Chunk, MAP_SIZE } from '../../format/layout.js';
import { h, svg } from '../dom.js';
import { BoxLayer } from './box-layer.js';
import { BEFORE_HEIGHT, heapBoxes } from './heap-boxes.js';
import { BOX_HEIGHT, HeapLayout, NARROWEST_BOX } from './heap-layout.js';
import { linkArrows } from './link-arrows.js';
import type { ShownMap } from './shown-map.js';

const ZOOMS = [0.25, 0.35, 0.5, 0.7, 1, 1.5, 2];
/** Until someone zooms, the zoom is the first of these that shows the heap in so many rows, or else the last. */
const FITTING_ZOOMS = ZOOMS.filter((zoom) => zoom <= 1).reverse();
const FITTING_ROWS = 3;
/** A picture with a history keeps room for this many rows of chunks, so that what is under it seldom moves. */
const FEWEST_ROWS = 2;
/** A picture with more rows scrolls, and only those near the view are drawn: a heap can have 8,000 chunks. */
const MOST_ROWS = 4;
/** About the width of a printed page, in em. A script cannot measure it. */
const PAPER_WIDTH = 50;

/** The bin headers and the chunks as boxes, with the selected one's links as arrows. */
export class HeapPicture {
  readonly element: HTMLElement;
  /** It is told the zoom after each drawing. */
  onZoom: (zoom: number) => void = () => {};
  readonly #shown: ShownMap;
  readonly #linedUpWith: readonly (readonly Chunk[])[] | null;
  readonly #boxes = new BoxLayer();
  readonly #arrows = svg('svg', { class: 'arrows', preserveAspectRatio: 'none', 'aria-hidden': 'true' });
  readonly #canvas = h('div', { class: 'canvas' }, this.#boxes.element, this.#arrows);
  /** In pixels, as last measured. The width is 0 while the picture is hidden. */
  #width = 0;
  #em = 0;
  #isPrinting = false;
  #zoom = 1;
  #isZoomedByHand = false;
  #layout: HeapLayout | null = null;
  #drawnScrollTop = 0;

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

    this.#canvas.addEventListener('click', ({ target }) => {
      const box = (target as Element).closest<HTMLElement>('.box');
      if (box !== null) shown.select(Number(box.dataset.start));
    });
    this.element.addEventListener('scroll', () => {
      if (Math.abs(this.element.scrollTop - this.#drawnScrollTop) > this.#em) this.#drawBoxes();
    });
    shown.onChange(() => this.#draw());
    new ResizeObserver(([{ contentRect }]) => {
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
    const height = layout.heightOf(layout.chunkRows);
    this.#canvas.style.height = `${height}em`;
    this.element.style.height = `${layout.heightOf(rowsInView)}em`;
    this.element.classList.toggle('scrolls', layout.chunkRows > MOST_ROWS);
    this.#scrollToSelection(layout);
    this.#drawBoxes();
    this.#arrows.setAttribute('viewBox', `0 0 ${layout.rowWidth} ${height}`);
    this.#arrows.replaceChildren(...linkArrows(this.#shown, layout));
    this.onZoom(this.#zoom);
  }

  #fittedLayout(): HeapLayout {
    const { analysis, before } = this.#shown.map;
    const heaps =
      this.#linedUpWith ?? (before === null ? [analysis.chunks] : [analysis.chunks, before.chunks]);
    const rowWidth = this.#isPrinting ? PAPER_WIDTH : this.#width / this.#em;
    const roomBelow = this.#linedUpWith === null ? BEFORE_HEIGHT : 0;
    const layoutAt = (zoom: number): HeapLayout => new HeapLayout(heaps, { rowWidth, zoom, roomBelow });
    if (!this.#isZoomedByHand) {
      const mightFit = analysis.chunks.length * NARROWEST_BOX <= FITTING_ROWS * rowWidth;
      const fits = (zoom: number): boolean => mightFit && layoutAt(zoom).chunkRows <= FITTING_ROWS;
      this.#zoom = FITTING_ZOOMS.find(fits) ?? ZOOMS[0];
    }
    return layoutAt(this.#zoom);
  }

  /** Scrolls no further than it must to have the selection's row in view. The first row has the bins above it. */
  #scrollToSelection(layout: HeapLayout): void {
    const { chunk, selected } = this.#shown;
    const { row } = layout.locate(chunk?.start ?? selected);
    const rowsAbove = Math.max(row - layout.binRows, 0);
    const withRowAtTop = rowsAbove === 0 ? 0 : layout.heightOf(rowsAbove);
    const withRowAtBottom = (rowsAbove + 1 - MOST_ROWS) * layout.rowPitch;
    const top = Math.min(Math.max(this.element.scrollTop / this.#em, withRowAtBottom), withRowAtTop);
    this.element.scrollTop = top * this.#em;
  }

  #drawBoxes(): void {
    const layout = this.#layout;
    if (layout === null) return;
    this.#drawnScrollTop = this.element.scrollTop;
    const top = this.#drawnScrollTop / this.#em;
    const { start, end } = this.#isPrinting
      ? { start: 0, end: MAP_SIZE }
      : layout.bytesBetween(top - layout.rowPitch, top + layout.heightOf(MOST_ROWS));
    this.#boxes.draw(heapBoxes(this.#shown, layout, start, end));
  }
}
