import { CHECKS } from '../../grade/checks/checks.js';
import type { Graded } from '../../grade/graded.js';
import { scoreOf } from '../../grade/verdict.js';
import { causeInALine } from '../cause.js';
import { printable } from '../text.js';

export function renderCsv(all: readonly Graded[]): string[] {
  const header = ['program', 'score', ...CHECKS.map(({ name }) => name), 'name', 'cause'];
  const rows = all.map(({ program, name, verdict }) => [
    program,
    String(scoreOf(verdict) ?? ''),
    ...verdict.checks.map(({ result }) => result),
    name,
    verdict.cause ? causeInALine(verdict.cause) : '',
  ]);
  return [header, ...rows].map((cells) => cells.map(csvCell).join(','));
}

/** A leading apostrophe keeps a spreadsheet from taking a name for a formula. */
function csvCell(raw: string): string {
  const text = printable(raw).replace(/^\s*[=+\-@]/, "'$&");
  return /[",;]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
