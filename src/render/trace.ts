import { HEAP_SIZE } from '../format/layout.js';
import { MAX_POOL_SIZE } from '../pool/mem-manager.js';
import { counted } from '../syntax.js';
import type { ComparisonRow } from '../trace/compare.js';
import type { TraceSummary } from '../trace/parse.js';
import type { ReplayReport } from '../trace/replay.js';
import type { Paint } from './colour.js';
import { percent, printable, table, wrap } from './text.js';

/** A pool needs more than the live bytes, since some of its free space is always in the wrong place. */
const HEADROOM = 1.5;

/** Nothing if a heap of `size` could hold the trace. Else a warning, which goes first: the figures would mislead. */
export function renderShortfall(neededBytes: number, size = HEAP_SIZE): string[] {
  if (neededBytes <= size) return [];
  const roomy = Math.min(2 ** Math.ceil(Math.log2(HEADROOM * neededBytes)), MAX_POOL_SIZE);
  return [
    `This trace needs ${counted(neededBytes, 'byte')}, but the heap has ${size}, so the figures cover only what fitted.`,
    ...(roomy > size ? [`To run it on a larger heap, use memman compare --size ${roomy}.`] : []),
  ];
}

export function renderReplay(file: string, report: ReplayReport & TraceSummary, paint: Paint): string[] {
  const { meanFragmentation, peakFragmentation, fragmentation } = report;
  return [
    ...renderShortfall(report.neededBytes).flatMap((sentence) => wrap(sentence)),
    paint('title', printable(file)),
    ...table('lrl', [
      ['operations', report.operations, ''],
      ['failed allocations', report.failed, ''],
      ['needed bytes', report.neededBytes, 'the peak if no allocation had failed'],
      ['peak live bytes', report.peakLiveBytes, 'as requested, without tags'],
      ['high-water mark', report.highWaterMark, 'bytes from the start of the heap'],
      ['utilisation', percent(report.utilisation), 'peak live bytes over the high-water mark'],
      [
        'fragmentation',
        percent(meanFragmentation),
        `on average; ${percent(peakFragmentation)} at worst, ${percent(fragmentation)} at the end`,
      ],
    ]),
  ];
}

export function renderComparison(file: string, rows: readonly ComparisonRow[], paint: Paint): string[] {
  const yesNo = (value: boolean): string => (value ? 'yes' : 'no');
  const [{ operations, neededBytes }, { size: listSize }] = rows;
  return [
    ...renderShortfall(neededBytes, listSize).flatMap((sentence) => wrap(sentence)),
    `${paint('title', printable(file))}: ${counted(operations, 'operation')}, ${counted(neededBytes, 'byte')} needed`,
    ...table('llllrrrrr', [
      ['', '', '', '', '', '', 'high-', 'mean', 'peak'],
      ['allocator', 'fit', 'merging', 'tags', 'size', 'failed', 'water', 'frag.', 'frag.'],
      ...rows.map((row) => [
        row.allocator,
        row.fit,
        yesNo(row.merge),
        yesNo(row.tags),
        row.size,
        row.failed,
        row.highWaterMark,
        percent(row.meanFragmentation),
        percent(row.peakFragmentation),
      ]),
    ]),
    ...(neededBytes > HEAP_SIZE && neededBytes <= listSize
      ? ['The binned map cannot grow, so its row covers only what fitted.']
      : []),
    'Only the binned map pays for tags: 4 bytes a chunk, and sizes rounded up to 4.',
    'The free lists keep their records outside the pool, and never round a size.',
  ];
}
