/** Counts the reports of leaks and undefined behaviour. They cost nothing, but a student wants to know of them. */
import { excerpt } from '../explain/excerpt.js';
import { HARMLESS_REPORTS } from '../judge/tool-reports.js';

export interface ToolNote {
  readonly tool: string;
  /** How many calls printed a report. */
  readonly calls: number;
  /** The first of those calls, and its report. */
  readonly args: readonly string[];
  readonly lines: readonly string[];
}

/** Adds what one call printed to the notes, which go by the tool's name. */
export function countReports(notes: Map<string, ToolNote>, args: readonly string[], stderr: string): void {
  for (const { tool, start } of HARMLESS_REPORTS) {
    const offset = stderr.search(start);
    if (offset < 0) continue;
    const first = notes.get(tool) ?? { tool, calls: 0, args, lines: excerpt(stderr.slice(offset), [start]) };
    notes.set(tool, { ...first, calls: first.calls + 1 });
  }
}
