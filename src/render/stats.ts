import type { Dialect } from '../format/dialect.js';
import { addressOf, type Chunk, endOf, HEAP_SIZE, HEAP_START } from '../format/layout.js';
import { nameBinSizes, nameDialect, nameStatus } from '../format/names.js';
import type { Stats } from '../map/stats.js';
import { counted } from '../syntax.js';
import type { Paint } from './colour.js';
import { percent, printable, table } from './text.js';

const PICTURE_CELLS = 64;

/** A valid map in one line. */
export function renderSummary(file: string, dialect: Dialect, stats: Stats): string {
  const [used, free] = chunkCounts(stats);
  return (
    `${printable(file)}: valid (${nameDialect(dialect)}); ` +
    `${stats.usedBytes} bytes in use in ${used}, ${stats.freeBytes} free in ${free}`
  );
}

export function renderStats(file: string, dialect: Dialect, stats: Stats, paint: Paint): string[] {
  return [
    `${paint('title', printable(file))} (${nameDialect(dialect)})`,
    ...totals(stats),
    '',
    `${paint('title', 'Heap')} (# in use, . free, + both)`,
    `  [${picture(stats.chunks, paint)}]`,
    '',
    `${paint('title', 'Chunks')} (-p takes the address; end is the last byte)`,
    ...table('lrrrr', [
      ['status', 'start', 'address', 'size', 'end'],
      ...stats.chunks.map((c) => [nameStatus(c.used), c.start, addressOf(c.start), c.size, endOf(c) - 1]),
    ]),
    '',
    paint('title', 'Bins'),
    ...table('rrrr', [
      ['bin', 'size', 'count', 'sum'],
      ...stats.bins.map(({ count, bytes }, bin) => [bin, nameBinSizes(bin), count, bytes]),
    ]),
  ];
}

function totals(stats: Stats): string[] {
  const [used, free] = chunkCounts(stats);
  return table('lrl', [
    ['used', stats.usedBytes, `bytes in ${used}`],
    ['free', stats.freeBytes, `bytes in ${free}`],
    ['tag overhead', stats.overheadBytes, 'of the used bytes'],
    ['largest request', stats.largestRequest, 'bytes would fit'],
    ['fragmentation', percent(stats.fragmentation), 'of the free bytes are outside the largest free chunk'],
  ]);
}

function chunkCounts({ chunks }: Stats): [used: string, free: string] {
  const used = chunks.filter((chunk) => chunk.used).length;
  return [counted(used, 'chunk'), counted(chunks.length - used, 'chunk')];
}

function picture(chunks: readonly Chunk[], paint: Paint): string {
  const cellOf = (offset: number): number => Math.floor(((offset - HEAP_START) * PICTURE_CELLS) / HEAP_SIZE);
  const cells: string[] = [];
  for (const chunk of chunks) {
    const mark = chunk.used ? '#' : '.';
    for (let cell = cellOf(chunk.start); cell <= cellOf(endOf(chunk) - 1); cell++) {
      cells[cell] = (cells[cell] ?? mark) === mark ? mark : '+';
    }
  }
  return cells.join('').replace(/[#+]+/g, (run) => paint('used', run));
}
