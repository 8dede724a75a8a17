import { MemMapError } from '../errors.js';
import { counted, type Line } from '../syntax.js';
import { lookAhead } from '../text/look-ahead.js';
import type { Note } from '../text/reader.js';
import { Demand } from './demand.js';
import { NULL_ID, type TraceFormat } from './format.js';
import { MtraceLog } from './mtrace-log.js';
import type { Operation } from './operation.js';
import { Script } from './script.js';
import { ValgrindLog } from './valgrind-log.js';

/** What is true of a trace on any heap. */
export interface TraceSummary {
  /** The most requested bytes that would be live at once if no allocation failed. */
  readonly neededBytes: number;
}

const FORMATS: readonly TraceFormat[] = [ValgrindLog, MtraceLog, Script];

/**
 * Hands each operation of a script or log to `run`, and at the end tells `note` what it made allowances for.
 * The first malformed line, or error from `run`, stops it with that line's number.
 */
export function runTrace(
  lines: Iterable<Line>,
  run: (operation: Operation) => void,
  note: Note = () => {},
): TraceSummary {
  const demand = new Demand();
  let idleFrees = 0;
  const [Format, everyLine] = lookAhead(lines, formatOf);
  const reader = new (Format ?? (Script as TraceFormat))((operation) => {
    const wasInUse = demand.run(operation);
    if (operation.kind === 'f' && operation.id !== NULL_ID && !wasInUse) idleFrees++;
    run(operation);
    return wasInUse;
  });
  for (const { number, text } of everyLine) {
    try {
      reader.read(text);
    } catch (error) {
      throw error instanceof MemMapError
        ? new MemMapError(`line ${number}: ${error.message}`, { cause: error })
        : error;
    }
  }
  reader.finish?.(note);
  if (idleFrees > 0) note(`${counted(idleFrees, 'free')} did nothing, as the id was unused or freed already`);
  return { neededBytes: demand.neededBytes };
}

const formatOf = (text: string): TraceFormat | null =>
  FORMATS.find((format) => format.recognises(text)) ?? null;
