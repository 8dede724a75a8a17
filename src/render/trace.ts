import { counted } from '../syntax.js';
import type { ComparisonRow } from '../trace/compare.js';
import type { ReplayReport } from '../trace/replay.js';
import type { Paint } from './colour.js';
import { percent, printable, table } from './text.js';

export function renderReplay(file: string, report: ReplayReport, paint: Paint): string[] {
  const { meanFragmentation, peakFragmentation, fragmentation } = report;
  return [
    paint('title', printable(file)),
    ...table('lrl', [
      ['operations', report.operations, ''],
      ['failed allocations', report.failed, ''],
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
  return [
    `${paint('title', printable(file))}: ${counted(rows[0].operations, 'operation')}`,
    ...table('llllrrrrr', [
      ['allocator', 'fit', 'merging', 'tags', 'size', 'failures', 'high-water', 'mean frag.', 'peak frag.'],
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
    'Only the binned map pays for tags: 4 bytes a chunk, and sizes rounded up to 4.',
    'The free lists keep their records outside the pool, and give exactly what is asked.',
  ];
}
