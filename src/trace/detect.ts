/** Tells a trace's format from its content. */
import { MemMapError } from '../errors.js';
import type { Line } from '../syntax.js';
import { withoutColour } from '../text/colour-codes.js';
import { lookAhead, MAX_LOOK_AHEAD } from '../text/look-ahead.js';
import type { TraceFormat } from './format.js';
import { MtraceReader } from './mtrace-log.js';
import { ScriptReader } from './script.js';
import { ValgrindReader } from './valgrind-log.js';

/** A script comes first, because a comment on one of its lines may quote a log. */
const FORMATS: readonly TraceFormat[] = [ScriptReader, ValgrindReader, MtraceReader];

/** Files that are easily taken for traces, and the lines that give them away. */
const NOT_TRACES = [
  {
    patterns: [
      // words->malloc(32)       = 0x55a1b2d512a0
      /(?:alloc|free|_Zn[wa]\w{1,40})(?:@[\w.+-]{1,40})?\(.{0,200}(?:\) {1,200}= |<unfinished)/,
      /\+\+\+ exited \(status \d/,
      /^% time +seconds +usecs\/call +calls +function$/,
    ],
    reason: 'looks like an ltrace log, which cannot be replayed; record with valgrind --trace-malloc=yes',
  },
  {
    patterns: [
      /^(?:Memory not freed:|No memory leaks\.)$/,
      // - 0x000055a1b2d512a0 Free 7 was never alloc'd
      /^[-+] 0x[\da-f]+ (?:Alloc|Realloc|Free) \d+ (?:duplicate|was never)/,
    ],
    reason: 'is a report of the mtrace script, not a log; replay the file that MALLOC_TRACE named',
  },
];

const KEEP_OUTPUT_OUT = "keep the program's own output out of a log, as valgrind's --log-file does";

/** The format of the first line that plainly has one, and all the lines again. With no such line, it is a script. */
export function detectFormat(lines: Iterable<Line>): [format: TraceFormat, lines: Iterable<Line>] {
  // A log may start with any output of its program, so this counts only if no format turns up.
  let whyNotATrace: string | undefined;
  const classify = (text: string): TraceFormat | null => {
    whyNotATrace ??= NOT_TRACES.find(({ patterns }) => patterns.some((line) => line.test(text)))?.reason;
    return formatOf(text);
  };
  const whyNotFound = (): string =>
    whyNotATrace ??
    `is no trace, or its first call comes too late: there is none in the first ${MAX_LOOK_AHEAD} characters; ${KEEP_OUTPUT_OUT}`;

  const [format, everyLine] = lookAhead(lines, classify, whyNotFound);
  if (format === null && whyNotATrace !== undefined) throw new MemMapError(whyNotATrace);
  return [format ?? ScriptReader, everyLine];
}

/** A program's first output may look like a script, so that the log behind it is read as one too. */
export const isLateLog = (format: TraceFormat, text: string): boolean =>
  format === ScriptReader && formatOf(text) === ValgrindReader;

const formatOf = (text: string): TraceFormat | null =>
  FORMATS.find((format) => format.recognises(withoutColour(text).trim())) ?? null;
