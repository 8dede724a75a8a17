import { MemMapError } from '../errors.js';
import { counted, type Line } from '../syntax.js';
import { withoutColour } from '../text/colour-codes.js';
import type { Note } from '../text/reader.js';
import { detectFormat, lateLogReason } from './detect.js';
import { NULL_ID } from './format.js';
import type { Operation } from './operation.js';
import { UnlimitedHeap } from './unlimited-heap.js';

/** What is true of a trace on any heap. */
export interface TraceSummary {
  /** The most requested bytes that would be live at once if no allocation failed. */
  readonly neededBytes: number;
}

/**
 * Hands each operation of a script or log to `run`, and at the end tells `note` what it skipped or assumed.
 * The first malformed line, or error from `run`, stops it with that line's number.
 */
export function runTrace(
  lines: Iterable<Line>,
  run: (operation: Operation) => void,
  note: Note = () => {},
): TraceSummary {
  const unlimited = new UnlimitedHeap();
  let ignoredFrees = 0;
  const [Format, everyLine] = detectFormat(lines);
  const reader = new Format((operation) => {
    const wasLive = unlimited.run(operation);
    if (operation.kind === 'f' && operation.id !== NULL_ID && !wasLive) ignoredFrees++;
    run(operation);
    return wasLive;
  });
  for (const { number, text } of everyLine) {
    try {
      reader.read(withoutColour(text));
    } catch (error) {
      if (!(error instanceof MemMapError)) throw error;
      throw new MemMapError(`line ${number}: ${lateLogReason(Format, text) ?? error.message}`, {
        cause: error,
      });
    }
  }
  reader.finish?.(note);
  if (ignoredFrees > 0)
    note(`${counted(ignoredFrees, 'free')} did nothing, as the id was unused or freed already`);
  return { neededBytes: unlimited.peakLiveBytes };
}
