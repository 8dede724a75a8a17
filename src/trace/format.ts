import type { Note } from '../text/reader.js';
import type { Operation } from './operation.js';

/** The id of `free(NULL)`. */
export const NULL_ID = -1;

/** Carries out an operation. False if its id was unused, or freed already. */
export type RunOperation = (operation: Operation) => boolean;

/** Turns the lines of one trace into operations. */
export interface TraceReader {
  read(text: string): void;
  /** Called after the last line, for what can only be said of the whole trace. */
  finish?(note: Note): void;
}

/** One of the ways to write a trace. */
export interface TraceFormat {
  new (runOperation: RunOperation): TraceReader;
  /** Whether a line is plainly in this format. */
  recognises(text: string): boolean;
}
