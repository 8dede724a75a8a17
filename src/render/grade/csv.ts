import type { Graded } from '../../grade/graded.js';
import { scoreOf } from '../../grade/verdict.js';
import { causeInALine } from '../cause.js';
import { printable } from '../text.js';
import { notesOf } from './compose.js';

/** Spreadsheets and scripts find these by their position, so none ever moves. The column of any other check comes last. */
const FIXED_COLUMNS = `program score
  create import export stats allocate split best-fit no-room free merge bins keeps-data random bad-free bad-size bad-file
  name cause id notes`.split(/\s+/);

export function renderCsv(all: readonly Graded[]): string[] {
  const checks = all.flatMap(({ verdict }) => verdict.checks.map(({ name }) => name));
  const columns = [...new Set([...FIXED_COLUMNS, ...checks])];
  const rows = all.map(cellsOf).map((cells) => columns.map((column) => cells[column] ?? ''));
  return [columns, ...rows].map((cells) => cells.map(csvCell).join(','));
}

/** By the name of their column. */
function cellsOf(graded: Graded): Record<string, string> {
  const { program, name, id = '', verdict } = graded;
  return {
    ...Object.fromEntries(verdict.checks.map((check) => [check.name, check.result])),
    program,
    score: String(scoreOf(verdict) ?? ''),
    name,
    cause: verdict.cause ? causeInALine(verdict.cause) : '',
    id,
    notes: notesOf(graded)
      .map(({ text, lines }) => [text, ...lines.slice(0, 1)].join(' '))
      .join(' '),
  };
}

/** A leading apostrophe keeps a spreadsheet from taking a name for a formula. */
function csvCell(raw: string): string {
  const text = printable(raw).replace(/^\s*[=+\-@]/, "'$&");
  return /[",;]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
