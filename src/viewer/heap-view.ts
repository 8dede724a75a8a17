import type { FoundChunk } from '../check/evidence.js';
import { chunkAround, endOf, HEAP_START, MAP_SIZE } from '../format/layout.js';
import { nameStatus } from '../format/names.js';
import { chunkTitle } from '../render/hex-dump.js';
import { button, h, panel, reveal } from './dom.js';
import type { Scene } from './scene.js';

const NARROWEST_ROW = 64;
const WIDEST_ROW = 4096;
/** The first zoom fits the busy part of the heap into about this many rows. */
const ROWS_IN_VIEW = 8;
/** A piece narrower than this share of a row has no space for a label. */
const LABEL_SHARE = 1 / 64;
const LONG_LABEL_SHARE = 1 / 14;

/** The heap as rows of bytes. Zooming in makes the rows shorter, until an 8-byte chunk is an eighth of one. */
export class HeapView {
  readonly element: HTMLElement;
  readonly #scene: Scene;
  readonly #rows = h('div', { class: 'rows' });
  readonly #box = h(
    'div',
    { class: 'scroll', tabindex: 0, role: 'group', 'aria-label': 'Heap picture' },
    this.#rows,
  );
  readonly #scale = h('output');
  /** Each chunk's pieces, by its look. A step of a replay then redraws only the chunks that it changed. */
  #drawn = new Map<string, HTMLElement[]>();
  #rowBytes = WIDEST_ROW;

  constructor(scene: Scene) {
    this.#scene = scene;
    const key = (kind: string, text: string): HTMLElement =>
      h('span', { class: 'key' }, h('i', { class: kind }), text);
    const tools = [
      key('used', 'in use'),
      key('free', 'free'),
      key('damaged', '! damaged'),
      this.#scale,
      button('−', () => this.zoomOut(), { 'aria-label': 'Zoom out' }),
      button('+', () => this.zoomIn(), { 'aria-label': 'Zoom in' }),
    ];
    this.element = panel('heap', 'Heap', tools, this.#box);
    this.#rows.addEventListener('click', ({ target }) => {
      const start = (target as HTMLElement).dataset.start;
      if (start !== undefined) scene.select(Number(start));
    });
    scene.onChange(() => this.#draw());
  }

  /** Chooses the zoom at which the bytes up to `end` can be seen at once. */
  fit(end: number): void {
    this.#zoomTo(2 ** Math.ceil(Math.log2(end / ROWS_IN_VIEW)));
  }

  zoomIn(): void {
    this.#zoomTo(this.#rowBytes / 2);
  }

  zoomOut(): void {
    this.#zoomTo(this.#rowBytes * 2);
  }

  #zoomTo(rowBytes: number): void {
    this.#rowBytes = Math.min(Math.max(rowBytes, NARROWEST_ROW), WIDEST_ROW);
    this.#scale.textContent = `${this.#rowBytes} bytes a row`;
    const count = MAP_SIZE / this.#rowBytes;
    const labels = Array.from({ length: count }, (_, row) =>
      h('span', { class: 'offset', style: `--row:${row}` }, String(row * this.#rowBytes)),
    );
    this.#rows.replaceChildren(...labels);
    this.#rows.style.setProperty('--rows', String(count));
    this.#rows.classList.toggle('tight', this.#rowBytes === WIDEST_ROW);
    this.#drawn.clear();
    this.#draw();
  }

  #draw(): void {
    const { chunks, problems } = this.#scene.survey;
    const damaged = new Set(problems.map(({ offset }) => chunkAround(chunks, offset) ?? HEADER_AREA));
    const selected = this.#scene.chunk ?? HEADER_AREA;
    const drawn = new Map<string, HTMLElement[]>();
    for (const chunk of [HEADER_AREA, ...chunks]) {
      const look = `${kindOf(chunk)}${damaged.has(chunk) ? ' damaged' : ''}${chunk === selected ? ' selected' : ''}`;
      const key = `${chunk.start} ${chunk.size} ${look}`;
      drawn.set(key, this.#drawn.get(key) ?? this.#addPieces(chunk, look, damaged.has(chunk)));
      this.#drawn.delete(key);
    }
    for (const pieces of this.#drawn.values()) for (const piece of pieces) piece.remove();
    this.#drawn = drawn;
    const row = Math.floor(this.#scene.selected / this.#rowBytes);
    reveal(this.#box, this.#rows.children[row]);
  }

  /** Draws a chunk, with one piece in each row that it touches. */
  #addPieces(chunk: FoundChunk, look: string, damaged: boolean): HTMLElement[] {
    const pieces: HTMLElement[] = [];
    const title = chunk === HEADER_AREA ? 'The 18 bin headers' : chunkTitle(chunk);
    for (let from = chunk.start; from < endOf(chunk); ) {
      const row = Math.floor(from / this.#rowBytes);
      const to = Math.min(endOf(chunk), (row + 1) * this.#rowBytes);
      const share = (to - from) / this.#rowBytes;
      const style = `--row:${row};left:${(from / this.#rowBytes - row) * 100}%;width:${share * 100}%`;
      const text =
        pieces.length > 1 ? '' : `${damaged ? '! ' : ''}${labelOf(chunk, share, pieces.length > 0)}`;
      pieces.push(h('div', { class: `piece ${look}`, style, title, 'data-start': chunk.start }, text));
      from = to;
    }
    this.#rows.append(...pieces);
    return pieces;
  }
}

/** The bin headers, drawn as if they were a chunk. */
const HEADER_AREA: FoundChunk = { start: 0, size: HEAP_START, used: true };

function kindOf(chunk: FoundChunk): string {
  if (chunk === HEADER_AREA) return 'headers';
  if (chunk.uncertain) return 'uncertain';
  return chunk.used ? 'used' : 'free';
}

function labelOf(chunk: FoundChunk, share: number, continued: boolean): string {
  const digits = String(chunk.size).length;
  if (share < (LABEL_SHARE * (digits + 1)) / 2 || (continued && share < LONG_LABEL_SHARE)) return '';
  if (chunk === HEADER_AREA) return continued ? '' : 'bins';
  if (share < LONG_LABEL_SHARE) return String(chunk.size);
  return `${continued ? '… ' : ''}${chunk.size} ${chunk.uncertain ? 'uncertain' : nameStatus(chunk.used)}`;
}
