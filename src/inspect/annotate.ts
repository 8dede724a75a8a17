import { type MapAnalysis, wordsOf } from '../check/check.js';
import type { FoundChunk } from '../check/found-chunk.js';
import type { Problem } from '../check/problem.js';
import {
  addressOf,
  BIN_HEADER_SIZE,
  binAt,
  binHeader,
  binLimit,
  DIRECTIONS,
  type Direction,
  footerOf,
  isBinHeader,
  linkField,
  MIN_CHUNK,
  WORD,
} from '../format/layout.js';
import { nameTag } from '../format/names.js';

const ROW_BYTES = 16;

/** One line of a hex dump. */
export interface Row {
  readonly offset: number;
  readonly length: number;
  /** `repeat` stands for whole rows that are the same as the row before it. */
  readonly kind: 'tag' | 'link' | 'data' | 'stale' | 'repeat';
  /** What a tag or link says. */
  readonly meaning?: string;
  /** The node that a link leads to. */
  readonly target?: number;
  /** Those that cover any of its words. */
  readonly problems: readonly Problem[];
}

export const isInRow = (at: number, { offset, length }: Row): boolean => offset <= at && at < offset + length;

/** Cuts a map into rows that say what their bytes are. A tag or link always has a row to itself. */
export class Annotator {
  readonly #analysis: MapAnalysis;
  readonly #problems = new Map<number, Problem[]>();
  readonly #starts: Set<number>;
  readonly #keptInView: Set<number>;

  /** A row with a bad word is never folded away, and nor is one with any of the words at `keptInView`. */
  constructor(analysis: MapAnalysis, keptInView: readonly number[] = []) {
    this.#analysis = analysis;
    this.#starts = new Set(analysis.chunks.map((chunk) => chunk.start));
    for (const problem of analysis.problems) {
      for (const offset of wordsOf(problem, analysis))
        this.#problems.set(offset, [...(this.#problems.get(offset) ?? []), problem]);
    }
    this.#keptInView = new Set([...keptInView, ...this.#problems.keys()]);
  }

  binRows(bin: number): Row[] {
    const header = binHeader(bin);
    const label = `bin ${bin} (<=${binLimit(bin)})`;
    const links = DIRECTIONS.map((direction) => this.#linkRow(header, direction, `${label} `));
    if (links.some((row) => row.target !== header)) return links;
    return [{ ...this.#row(header, BIN_HEADER_SIZE, 'link'), meaning: `${label} empty: self-links` }];
  }

  chunkRows(chunk: FoundChunk): Row[] {
    const links = chunk.used ? [] : DIRECTIONS.map((direction) => this.#linkRow(chunk.start, direction, ''));
    const body = chunk.used ? addressOf(chunk.start) : chunk.start + MIN_CHUNK - WORD;
    return [
      this.#tagRow(chunk.start, 'header'),
      ...links,
      ...this.#bodyRows(body, footerOf(chunk), chunk.used ? 'data' : 'stale'),
      this.#tagRow(footerOf(chunk), 'footer'),
    ];
  }

  #tagRow(offset: number, which: string): Row {
    const tag = this.#analysis.image.words.get(offset);
    return { ...this.#row(offset, WORD, 'tag'), meaning: `${which} ${tag}: ${nameTag(tag)}` };
  }

  #linkRow(node: number, direction: Direction, label: string): Row {
    const { image } = this.#analysis;
    const row = this.#row(linkField(node, direction), WORD, 'link');
    const target = image.follow(node, direction);
    if (target === null || !(isBinHeader(target) || this.#starts.has(target))) {
      return { ...row, meaning: `${label}${direction} -> nowhere (${image.words.get(row.offset)})` };
    }
    const name = isBinHeader(target) ? `bin ${binAt(target)}` : `chunk ${target}`;
    return { ...row, target, meaning: `${label}${direction} -> ${name}` };
  }

  #bodyRows(start: number, end: number, kind: Row['kind']): Row[] {
    const rows: Row[] = [];
    for (let offset = start; offset < end; ) {
      const row = this.#row(offset, Math.min(ROW_BYTES, end - offset), kind);
      rows.push(row);
      offset += row.length;
      const repeated = this.#repeatedBytes(offset, end);
      // Folding a single row would save nothing.
      if (repeated > ROW_BYTES) {
        rows.push(this.#row(offset, repeated, 'repeat'));
        offset += repeated;
      }
    }
    return rows;
  }

  /** How many bytes from `start`, in whole rows, repeat the row before it. */
  #repeatedBytes(start: number, end: number): number {
    const { bytes } = this.#analysis.image;
    let offset = start;
    while (offset < end && bytes[offset] === bytes[offset - ROW_BYTES] && !this.#keptInView.has(offset))
      offset++;
    return offset - start - ((offset - start) % ROW_BYTES);
  }

  #row(offset: number, length: number, kind: Row['kind']): Row {
    const problems: Problem[] = [];
    for (let at = offset; at < offset + length; at += WORD) problems.push(...(this.#problems.get(at) ?? []));
    return { offset, length, kind, problems: [...new Set(problems)] };
  }
}
