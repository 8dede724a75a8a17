/** Stack traces, as Java, Node and Python print them. */
import type { Transcript } from '../program.js';
import { formOf, nonBlankLines } from './output.js';

const FRAME = /^\s+at \S.*(:\d+|\))$|^\s+File ".*", line \d+/;
/** A frame of the language's own library, or of the code that loads a program. */
const SYSTEM_FRAME = /^\s+at (java\.|jdk\.|(.*\()?node:)/;
const FRAMES_OF_A_PLACE = 2;

const isFrame = (line: string): boolean => FRAME.test(line.trimEnd());

/** What a program printed, with a stack trace on stdout counted among its errors. */
export function splitOutput({ stdout, stderr }: Transcript): { lines: string[]; errors: string[] } {
  const [lines, errors] = [nonBlankLines(stdout), nonBlankLines(stderr)];
  let start = lines.findIndex(isFrame);
  if (start < 0) return { lines, errors };
  if (start > 0 && formOf(lines[start - 1]) === 'foreign') start--;
  return { lines: lines.slice(0, start), errors: [...lines.slice(start), ...errors] };
}

/** The index of the line that heads the first trace, if there is one. */
export function traceStart(errors: readonly string[]): number | undefined {
  const frame = errors.findIndex(isFrame);
  return frame < 0 ? undefined : Math.max(0, frame - 1);
}

/** The place in the program's own code at which it crashed, or '' if no trace tells. */
export function placeOfCrash(errors: readonly string[]): string {
  const frames = errors.filter((line) => isFrame(line) && !SYSTEM_FRAME.test(line));
  const isInnermostLast = errors.some((line) => line.startsWith('Traceback'));
  return (isInnermostLast ? frames.reverse() : frames).slice(0, FRAMES_OF_A_PLACE).join('\n');
}
