/** The two forms of --diff: by structure, and word by word. In both, - is the first map and + the second. */
import type { MapAnalysis } from '../check/check.js';
import { isDamage } from '../check/problem.js';
import { type Chunk, HEAP_START, MAP_SIZE } from '../format/layout.js';
import { nameDialect } from '../format/names.js';
import type { Difference } from '../inspect/diff.js';
import type {
  DataRangesDifference,
  WordComparison,
  WordDifference,
  WordValue,
} from '../inspect/diff-words.js';
import { counted } from '../syntax.js';
import type { Paint } from './colour.js';
import { listChunks, renderAssumed } from './diagnosis.js';
import { printable, table, wrap } from './text.js';

/** For the bin headers, and again for the heap, so that wiped headers do not push a bad tag out of sight. */
const MOST_WORDS = 12;
const MOST_ALLOCATIONS = 8;
const MOST_RANGES = 4;

export function renderDiff(
  fileA: string,
  fileB: string,
  differences: readonly Difference[],
  paint: Paint,
): string[] {
  const [a, b] = [printable(fileA), printable(fileB)];
  if (differences.length === 0) return [`${a} and ${b} hold the same heap`];
  const sides = (pair: { a: readonly Chunk[]; b: readonly Chunk[] }): string[] => [
    ...wrap(listChunks(pair.a), '  - ').map((line) => paint('bad', line)),
    ...wrap(listChunks(pair.b), '  + ').map((line) => paint('good', line)),
  ];
  const describe = (difference: Difference): string[] => {
    if (difference.kind === 'bin') return [`bin ${difference.bin}:`, ...sides(difference)];
    if (difference.kind === 'chunks') {
      return [`chunks from ${difference.start} to ${difference.end - 1}:`, ...sides(difference)];
    }
    const { address, count, offset } = difference;
    return [`data at address ${address}: different in ${counted(count, 'byte')}, first at offset ${offset}`];
  };
  return [paint('bad', `- ${a}`), paint('good', `+ ${b}`), ...differences.flatMap(describe)];
}

/** A file, its size in bytes, and what the checker makes of it. */
export interface AnalysedFile extends MapAnalysis {
  readonly file: string;
  readonly size: number;
}

export function renderWordDiff(
  a: AnalysedFile,
  b: AnalysedFile,
  { words, data, comparedBytes }: WordComparison,
  paint: Paint,
): string[] {
  const hasOneLinkStyle = a.image.dialect.links === b.image.dialect.links;
  const isCut = comparedBytes < MAP_SIZE;
  const compared = comparedBytes === 1 ? 'byte' : `${comparedBytes} bytes`;
  return [
    ...describeFile('-', a).map((line) => paint('bad', line)),
    ...describeFile('+', b).map((line) => paint('good', line)),
    ...(isCut ? [`Only the first ${compared} can be compared.`] : []),
    ...(words.length + data.length === 0 ? ['No tag, link or user data differs.'] : []),
    ...renderWords(words, !hasOneLinkStyle, paint),
    ...data.slice(0, MOST_ALLOCATIONS).flatMap(renderData),
    ...andMore(data.length - MOST_ALLOCATIONS, 'more allocation'),
  ];
}

function describeFile(sign: string, { file, size, image, problems, assumed }: AnalysedFile): string[] {
  const damage = problems.filter(isDamage).length;
  const verdict = damage === 0 ? 'valid' : `damaged, with ${counted(damage, 'problem')}`;
  // The zeros that fill up a short file make problems that the file may never have had.
  const state = size === MAP_SIZE ? verdict : `${counted(size, 'byte')}, not ${MAP_SIZE}`;
  return [
    `${sign} ${printable(file)}: ${state} (${nameDialect(image.dialect)})`,
    ...(size > MAP_SIZE ? renderAssumed(assumed) : []),
  ];
}

/** In different styles of link, the values alone would not show why two links differ. */
function renderWords(words: readonly WordDifference[], showsTargets: boolean, paint: Paint): string[] {
  if (words.length === 0) return [];
  const shown = [
    ...words.filter(({ offset }) => offset < HEAP_START).slice(0, MOST_WORDS),
    ...words.filter(({ offset }) => offset >= HEAP_START).slice(0, MOST_WORDS),
  ];
  const values = shown.flatMap(({ a, b }) => [a, b]);
  const hasTarget = ({ target }: WordValue): boolean => showsTargets && target !== undefined;
  const isNoField = ({ role }: WordValue): boolean => role === 'data' || role === 'leftover';
  const cell = (word: WordValue): string => {
    if (isNoField(word)) return `[${word.value}]`;
    return hasTarget(word) ? `${word.value} (${word.target ?? 'none'})` : `${word.value}`;
  };
  const rows = shown.map(({ offset, field, a, b }) => [
    offset,
    field,
    paint('bad', cell(a)),
    paint('good', cell(b)),
  ]);
  return [
    ...table('rlrr', [['offset', 'word', '-', '+'], ...rows], ''),
    ...andMore(words.length - shown.length, 'more word'),
    ...(values.some(hasTarget) ? ['( ) is the offset that the link leads to, in its own dialect.'] : []),
    ...(values.some(isNoField) ? ['[ ] is no tag or link in that map, but user data or free space.'] : []),
  ];
}

function renderData({ address, count, ranges }: DataRangesDifference): string[] {
  const shown = ranges
    .slice(0, MOST_RANGES)
    .map(({ start, end }) => (end - start === 1 ? `${start}` : `${start}-${end - 1}`));
  if (ranges.length > shown.length) shown.push(`and ${ranges.length - shown.length} more`);
  return wrap(
    `data at address ${address}: different in ${counted(count, 'byte')}, at ${shown.join(', ')}`,
    '',
    '  ',
  );
}

const andMore = (count: number, noun: string): string[] =>
  count > 0 ? [`and ${counted(count, noun)}; --json lists them all`] : [];
