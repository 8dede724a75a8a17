import { InvalidArgumentError, MemMapError } from '../errors.js';
import { counted, type Line } from '../syntax.js';
import { withoutColour } from '../text/colour-codes.js';
import type { Note } from '../text/reader.js';
import { detectFormat, isLateLog } from './detect.js';
import { NULL_ID } from './format.js';
import { LiveBytes } from './live-bytes.js';
import type { Operation } from './operation.js';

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
  const unlimited = new LiveBytes();
  let ignoredFrees = 0;
  const [Format, everyLine] = detectFormat(lines);
  const reader = new Format((operation) => {
    const wasLive = runWithoutLimit(operation, unlimited);
    if (operation.kind === 'f' && operation.id !== NULL_ID && !wasLive) ignoredFrees++;
    run(operation);
    return wasLive;
  });
  for (const { number, text } of everyLine) {
    try {
      reader.read(withoutColour(text).trim());
    } catch (error) {
      if (!(error instanceof MemMapError)) throw error;
      const lateLog = 'this valgrind log starts too late; record it with --log-file';
      const reason = isLateLog(Format, text) ? lateLog : error.message;
      throw new MemMapError(`line ${number}: ${reason}`, { cause: error });
    }
  }
  reader.finish?.(note);
  if (ignoredFrees > 0) {
    const ids = ignoredFrees === 1 ? 'the id was' : 'the ids were';
    note(`${counted(ignoredFrees, 'free')} did nothing, as ${ids} unused or freed already`);
  }
  return { neededBytes: unlimited.peak };
}

/**
 * Runs an operation on a heap where no allocation fails, so that what a trace needs, and whether it is valid, do not
 * depend on any heap's size. False if its id was unused, or freed already.
 */
function runWithoutLimit({ kind, id, size }: Operation, live: LiveBytes): boolean {
  if (kind === 'f') return live.delete(id) !== undefined;
  const oldSize = live.sizeOf(id);
  // An id that was allocated with size 0 is live too: it holds null, and to free it is no mistake.
  const holdsBlock = oldSize !== undefined && oldSize > 0;
  if (kind === 'a' && holdsBlock) throw new InvalidArgumentError(`id ${id} is allocated already`);
  if (holdsBlock && size === 0) live.delete(id);
  else live.set(id, size);
  return oldSize !== undefined;
}
