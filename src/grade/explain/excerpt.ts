/** Cuts what a program printed down to what a reader needs. */
import { ANY_REPORT, SUMMARY_LINE } from '../judge/tool-reports.js';

/** How many lines are kept at each end. */
const USUAL_ENDS = { first: 6, last: 4 };
/** Enough for a report's heading and its first frames. */
const REPORT_LINES = 10;
const LONGEST_LINE = 300;

/** The first lines, and then a tool's first report with its summary, or else the last lines. Each cut is marked. */
export function excerpt(output: string, reports = ANY_REPORT, ends = USUAL_ENDS): string[] {
  if (output.trim() === '') return [];
  const lines = output.trimEnd().split(/\r?\n/);
  const reportOffset = reports.map((start) => output.search(start)).find((offset) => offset >= 0);
  const reportLine = output.slice(0, reportOffset).split('\n').length - 1;
  const summaryLine = lines.findIndex((line, index) => index >= reportLine && SUMMARY_LINE.test(line));

  const isKept = (index: number): boolean => {
    if (index < ends.first) return true;
    if (reportOffset === undefined) return index >= lines.length - ends.last;
    return (index >= reportLine && index < reportLine + REPORT_LINES) || index === summaryLine;
  };
  const kept: string[] = [];
  let skipped: string[] = [];
  const markCut = (): void => {
    // A mark would be no shorter than a single line.
    kept.push(...(skipped.length > 1 ? [`[${skipped.length} lines cut]`] : skipped));
    skipped = [];
  };
  for (const [index, line] of lines.entries()) {
    if (isKept(index)) {
      markCut();
      kept.push(line);
    } else skipped.push(line);
  }
  markCut();
  return kept.map(shortened);
}

const shortened = (line: string): string =>
  line.length <= LONGEST_LINE ? line : `${line.slice(0, LONGEST_LINE)} [the rest of this line is cut]`;
