import { HEAP_SIZE } from '../format/layout.js';
import { MemoryMap } from '../map/memory-map.js';
import type { Fit } from '../pool/free-list.js';
import type { Line } from '../syntax.js';
import type { Note } from '../text/reader.js';
import { FreeListAllocator, MapAllocator } from './allocators.js';
import type { Operation } from './operation.js';
import { runTrace, type TraceSummary } from './parse.js';
import { Replay, type ReplayReport } from './replay.js';

/** How one allocator fared. */
export interface ComparisonRow extends ReplayReport, TraceSummary {
  readonly allocator: 'binned map' | 'free list';
  readonly fit: Fit;
  readonly merge: boolean;
  /** Whether its figures include tags and rounding. */
  readonly tags: boolean;
  readonly size: number;
}

const FITS: readonly Fit[] = ['first', 'best', 'worst'];

/** Runs a trace, in one pass, through the binned map and through free lists of `size` under every policy. */
export function compare(lines: Iterable<Line>, size: number, note?: Note): ComparisonRow[] {
  const binned = { allocator: 'binned map', fit: 'best', merge: true, tags: true, size: HEAP_SIZE } as const;
  const runs = [
    { row: binned, replay: new Replay(new MapAllocator(MemoryMap.create())) },
    ...[true, false].flatMap((merge) =>
      FITS.map((fit) => ({
        row: { allocator: 'free list', fit, merge, tags: false, size } as const,
        replay: new Replay(new FreeListAllocator(size, { fit, order: 'address', merge })),
      })),
    ),
  ];
  const runOnAll = (operation: Operation): void => {
    for (const { replay } of runs) replay.run(operation);
  };
  const summary = runTrace(lines, runOnAll, note);
  return runs.map(({ row, replay }) => ({ ...row, ...replay.report(), ...summary }));
}
