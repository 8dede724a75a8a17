import type { FoundChunk } from '../check/found-chunk.js';
import { chunkAround, DIRECTIONS, endOf, HEAP_START } from '../format/layout.js';
import { nameStatus } from '../format/names.js';
import { chunkTitle } from '../render/hex-dump.js';
import { button, h, key, panel, reveal, svg } from './dom.js';
import { HeapRows } from './heap-rows.js';
import { linkArrows, linkLegend } from './link-arrows.js';
import type { Scene } from './scene.js';

const NARROWEST_ROW = 64;
const WIDEST_ROW = 4096;
/** Until someone zooms, the rows are the shortest, from this length up, that show the heap in so many. */
const USUAL_ROW = 128;
/** In a wide picture, that is doubled. */
const WIDE_PIXELS = 700;
const ROWS_IN_VIEW = 6;
/** What a label needs of a piece, in pixels. */
const DIGIT_WIDTH = 9;
const LONG_LABEL_WIDTH = 96;
/** A narrower piece gets no edge, which would hide its colour. */
const THIN_WIDTH = 3;

/** The bin headers, drawn as if they were a chunk. */
const HEADER_AREA: FoundChunk = { start: 0, size: HEAP_START, used: true };

/** The heap as rows of bytes. Zooming in makes the rows shorter, until an 8-byte chunk is an eighth of one. */
export class HeapView {
  /** The picture alone. `inPanel` puts a title and controls around it. */
  readonly element: HTMLElement;
  readonly #scene: Scene;
  readonly #pieces = h('div');
  readonly #labels = h('div');
  readonly #overlay = h('div');
  readonly #rows = h('div', { class: 'rows' }, this.#labels, this.#pieces, this.#overlay);
  readonly #scale = h('output');
  /** Each chunk's pieces, by its look. A step of a replay then redraws only the chunks that it changed. */
  #drawn = new Map<string, HTMLElement[]>();
  #rowBytes = USUAL_ROW;
  #isZoomed = false;

  constructor(scene: Scene) {
    this.#scene = scene;
    this.element = h(
      'div',
      { class: 'heap scroll', tabindex: 0, role: 'group', 'aria-label': 'Heap picture' },
      this.#rows,
    );
    this.#pieces.addEventListener('click', ({ target }) => {
      const start = (target as HTMLElement).dataset.start;
      if (start !== undefined) scene.select(Number(start));
    });
    scene.onChange(() => this.#draw());
    new ResizeObserver(() => requestAnimationFrame(() => this.#draw())).observe(this.element);
  }

  inPanel(): HTMLElement {
    const links = DIRECTIONS.map((direction) => {
      const text = new Text();
      const element = key(direction, text);
      this.#scene.onChange(() => {
        text.data = linkLegend(this.#scene, direction);
        element.hidden = text.data === '';
      });
      return element;
    });
    const zoom = [
      button('−', () => this.zoom(2), { 'aria-label': 'Zoom out' }),
      button('+', () => this.zoom(1 / 2), { 'aria-label': 'Zoom in' }),
    ];
    const tools = [
      ...links,
      key('used', 'in use'),
      key('free', 'free'),
      key('marked', 'changed'),
      key('damaged', '! damaged'),
      this.#scale,
      ...zoom,
    ];
    return panel('heap', 'Heap', tools, this.element);
  }

  /** Goes back to choosing the zoom by itself. */
  unzoom(): void {
    this.#isZoomed = false;
    this.#rowBytes = USUAL_ROW;
  }

  /** Multiplies the bytes in a row. */
  zoom(factor: number): void {
    this.#isZoomed = true;
    this.#rowBytes = Math.min(Math.max(this.#rowBytes * factor, NARROWEST_ROW), WIDEST_ROW);
    this.#draw();
  }

  /** It only ever zooms out, so that the picture does not jump to and fro in a replay. */
  #fittedRows(width: number): HeapRows {
    if (!this.#isZoomed && width > WIDE_PIXELS) this.#rowBytes = Math.max(this.#rowBytes, 2 * USUAL_ROW);
    for (; ; this.#rowBytes *= 2) {
      const rows = new HeapRows(this.#scene.survey.chunks, this.#rowBytes);
      if (this.#isZoomed || this.#rowBytes === WIDEST_ROW || rows.rows.length <= ROWS_IN_VIEW) return rows;
    }
  }

  #draw(): void {
    const { survey, marks, selected } = this.#scene;
    const width = this.#rows.clientWidth;
    const rows = this.#fittedRows(width);
    this.#scale.textContent = `${this.#rowBytes} bytes a row`;
    this.#rows.style.setProperty('--rows', String(rows.rows.length));
    this.#rows.classList.toggle('tight', rows.rows.length > ROWS_IN_VIEW && !this.#isZoomed);
    this.#labels.replaceChildren(
      ...rows.rows.map(({ start, isFolded }, row) =>
        h('span', { class: 'offset', style: `--row:${row}` }, isFolded ? '⋮' : String(start)),
      ),
    );

    const damaged = new Set(
      survey.problems.map(({ offset }) => chunkAround(survey.chunks, offset) ?? HEADER_AREA),
    );
    const current = this.#scene.chunk ?? HEADER_AREA;
    const drawn = new Map<string, HTMLElement[]>();
    for (const chunk of [HEADER_AREA, ...survey.chunks]) {
      const look = `${kindOf(chunk)}${damaged.has(chunk) ? ' damaged' : ''}${chunk === current ? ' selected' : ''}`;
      const id = `${chunk.start} ${chunk.size} ${look} ${rows.place(chunk.start).row} ${this.#rowBytes} ${width}`;
      drawn.set(id, this.#drawn.get(id) ?? this.#addPieces(chunk, look, rows, width));
      this.#drawn.delete(id);
    }
    for (const pieces of this.#drawn.values()) for (const piece of pieces) piece.remove();
    this.#drawn = drawn;

    const ticks = marks.map(({ offset, length, name, note }) => {
      const { row, across } = rows.place(offset);
      const share = Math.min(length / this.#rowBytes, 1 - across);
      return h('i', {
        class: 'marked',
        style: placeAt(row, across, share),
        title: `${name} ${note}`,
        'data-offset': offset,
      });
    });
    const pitch = this.#rows.clientHeight / rows.rows.length;
    this.#overlay.replaceChildren(
      ...ticks,
      svg('svg', { 'aria-hidden': 'true' }, ...linkArrows(this.#scene, rows, width, pitch)),
    );
    reveal(this.element, this.#labels.children[rows.place(selected).row]);
  }

  /** Draws a chunk, with one piece in each row that it touches. */
  #addPieces(chunk: FoundChunk, look: string, rows: HeapRows, width: number): HTMLElement[] {
    const pieces: HTMLElement[] = [];
    const title = chunk === HEADER_AREA ? 'The 18 bin headers' : chunkTitle(chunk);
    for (let from = chunk.start; from < endOf(chunk); ) {
      const { row, across } = rows.place(from);
      const { start, end, isFolded } = rows.rows[row];
      const to = Math.min(endOf(chunk), end);
      const share = (to - from) / (end - start);
      const label = isFolded
        ? `${end - start} more bytes of this chunk`
        : labelOf(chunk, share * width, pieces.length > 0);
      const attributes = {
        class: `piece ${look}${isFolded ? ' folded' : ''}${share * width < THIN_WIDTH ? ' thin' : ''}`,
        style: placeAt(row, across, share),
        title,
        'data-start': chunk.start,
      };
      pieces.push(h('div', attributes, look.includes('damaged') ? `! ${label}` : label));
      from = to;
    }
    this.#pieces.append(...pieces);
    return pieces;
  }
}

const placeAt = (row: number, across: number, share: number): string =>
  `--row:${row};left:${across * 100}%;width:${share * 100}%`;

function kindOf(chunk: FoundChunk): string {
  if (chunk === HEADER_AREA) return 'headers';
  if (chunk.uncertain) return 'uncertain';
  return chunk.used ? 'used' : 'free';
}

function labelOf(chunk: FoundChunk, pixels: number, continued: boolean): string {
  const size = String(chunk.size);
  if (pixels < LONG_LABEL_WIDTH)
    return continued || chunk === HEADER_AREA || pixels < DIGIT_WIDTH * size.length + 2 ? '' : size;
  if (chunk === HEADER_AREA) return continued ? '' : 'bin headers';
  return `${continued ? '… ' : ''}${size} ${chunk.uncertain ? 'uncertain' : nameStatus(chunk.used)}`;
}
