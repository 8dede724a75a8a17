import type { MapAnalysis } from '../check/check.js';
import type { FoundChunk } from '../check/found-chunk.js';
import type { Problem } from '../check/problem.js';
import { addressOf, BIN_HEADERS, binOf, capacityOf, chunkAround } from '../format/layout.js';
import { nameDialect } from '../format/names.js';
import { Annotator, type Row } from '../inspect/annotate.js';
import { counted } from '../syntax.js';
import type { Paint, Style } from './colour.js';
import { renderAssumed } from './diagnosis.js';
import { hex, printable, wrap } from './text.js';

/** Sixteen bytes in hex. */
const CONTENT_WIDTH = 47;
const STYLES: Record<Row['kind'], Style> = {
  tag: 'tag',
  link: 'link',
  data: 'used',
  stale: 'faint',
  repeat: 'faint',
};

/** A titled part of a dump: the bin headers, or one chunk. */
export interface Section {
  readonly title: string;
  readonly rows: readonly Row[];
}

/** The sections of a whole map; or, given an offset in it, the one section that has that byte. */
export function sectionsOf(analysis: MapAnalysis, offset?: number): Section[] {
  const annotator = new Annotator(analysis, offset === undefined ? [] : [offset]);
  const ofChunk = (chunk: FoundChunk): Section => ({
    title: chunkTitle(chunk),
    rows: annotator.chunkRows(chunk),
  });
  const binHeaders = { title: 'Bin headers', rows: BIN_HEADERS.flatMap((_, bin) => annotator.binRows(bin)) };
  if (offset === undefined) return [binHeaders, ...analysis.chunks.map(ofChunk)];
  const chunk = chunkAround(analysis.chunks, offset);
  return [chunk === undefined ? binHeaders : ofChunk(chunk)];
}

export function chunkTitle({ start, size, used, uncertain }: FoundChunk): string {
  if (uncertain) return `Chunk at ${start}: ${size} bytes, uncertain because of the damage`;
  return used
    ? `Chunk at ${start}: ${size} bytes, in use; address ${addressOf(start)} holds ${capacityOf(size)} bytes`
    : `Chunk at ${start}: ${size} bytes, free; belongs in bin ${binOf(size)}`;
}

/** A row's bytes in hex and as ASCII. A folded row has a description in their place. */
export function rowText(bytes: Uint8Array, { offset, length, kind }: Row): { hex: string; ascii: string } {
  if (kind === 'repeat') return { hex: `* the row above repeats for ${length} bytes`, ascii: '' };
  const shown = [...bytes.subarray(offset, offset + length)];
  return {
    hex: shown.map((byte) => hex(byte, 2)).join(' '),
    ascii: shown.map((byte) => (byte >= 0x20 && byte < 0x7f ? String.fromCharCode(byte) : '.')).join(''),
  };
}

/** Gives what to say under each row in turn. A problem that covers several rows is spelt out under the first. */
export function problemDescriber(): (row: Row) => string[] {
  const speltOutAt = new Map<Problem, number>();
  return ({ offset, problems }) =>
    problems.map((problem) => {
      const earlier = speltOutAt.get(problem);
      if (earlier !== undefined) return `${problem.rule}: the same problem as at ${earlier}`;
      speltOutAt.set(problem, offset);
      return `${problem.rule}: ${problem.message}`;
    });
}

export function* renderHexDump(
  file: string,
  analysis: MapAnalysis,
  sections: Section[],
  paint: Paint,
): Generator<string> {
  const { image, problems, assumed } = analysis;
  yield `${paint('title', printable(file))} (${nameDialect(image.dialect)})`;
  const verdict = problems[0]?.rule === 'dialect' ? 'valid in its own dialect' : 'damaged';
  if (problems.length > 0)
    yield paint('bad', `It is ${verdict}, with ${counted(problems.length, 'problem')} marked !!`);
  yield* renderAssumed(assumed);
  yield paint('faint', `  dec    hex  ${'bytes, and what they mean'.padEnd(CONTENT_WIDTH)}  ASCII`);
  const describe = problemDescriber();
  for (const { title, rows } of sections) {
    yield '';
    yield paint('title', title);
    for (const row of rows) {
      yield renderRow(image.bytes, row, paint);
      for (const text of describe(row)) yield* wrap(text, '   !! ').map((line) => paint('bad', line));
    }
  }
}

function renderRow(bytes: Uint8Array, row: Row, paint: Paint): string {
  const text = rowText(bytes, row);
  const place = paint('faint', `${String(row.offset).padStart(5)} 0x${hex(row.offset, 4)}`);
  const style = row.problems.length > 0 ? 'bad' : STYLES[row.kind];
  if (row.kind === 'repeat') return `${place}  ${paint(style, text.hex)}`;
  const content = row.meaning === undefined ? text.hex : `${text.hex}  ${row.meaning}`;
  return `${place}  ${paint(style, content.padEnd(CONTENT_WIDTH))} |${text.ascii}|`;
}
