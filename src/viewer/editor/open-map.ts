import { analyseMap, type MapAnalysis } from '../../check/check.js';
import { MapHistory } from '../../history/history.js';
import { MemoryMap } from '../../map/memory-map.js';
import type { PageTrace } from '../../render/page.js';
import { renderShortfall } from '../../render/trace.js';
import type { Mark, MarkedMap } from '../picture/shown-map.js';

/** A map or trace that the page has open, and the step that it stands at. */
export interface OpenMap {
  readonly title: string;
  /** The file that its first map came from; null if there is none. */
  readonly source: string | null;
  readonly history: MapHistory;
  readonly isReplay?: boolean;
  /** The checker's message, if the map is valid but not in the dialect that was expected of it. */
  readonly wrongDialect?: string;
  /** What to say, and to mark, before the first step. */
  readonly remarks?: readonly string[];
  readonly marks?: readonly Mark[];
  /** What to have ready when it is shown at step 0: the size to allocate, and the offset to select. */
  readonly size?: number;
  readonly selected?: number;
  step: number;
}

/** A valid map in an unexpected dialect has nothing to repair, so it is worked on in its own. */
export function openMap(source: string | null, map: MapAnalysis): OpenMap {
  const wrongDialect = map.problems.find(({ rule }) => rule === 'dialect')?.message;
  return {
    title: source ?? 'New heap',
    source,
    history: new MapHistory(wrongDialect === undefined ? map : { ...map, problems: [] }),
    wrongDialect,
    step: 0,
  };
}

/** What to say of a map before its first step, besides any invitation to work on it. */
export function remarksOn({ remarks = [], wrongDialect }: OpenMap): readonly string[] {
  if (wrongDialect === undefined) return remarks;
  return [...remarks, `The dialect is not the expected one: ${wrongDialect}. The page reads it in its own.`];
}

export const openNewMap = (): OpenMap => openMap(null, analyseMap(MemoryMap.create().bytes));

/** A trace, to be replayed on the first map of `start`. */
export function openTrace(trace: PageTrace, start: OpenMap, notes: readonly string[] = []): OpenMap {
  const { name, operations, neededBytes } = trace;
  return {
    title: name,
    source: start.source,
    history: new MapHistory(start.history.initial, operations),
    isReplay: true,
    remarks: [...renderShortfall(neededBytes), ...notes, 'This is the heap before the first operation.'],
    step: 0,
  };
}

/** The map at step 0. */
export const firstMapOf = ({ history, marks = [] }: OpenMap): MarkedMap => ({
  analysis: history.initial,
  marks,
  before: null,
});
