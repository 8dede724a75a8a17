import { CHECKS } from '../../grade/checks/checks.js';
import type { Graded } from '../../grade/graded.js';
import { scoreOf } from '../../grade/verdict.js';
import { causeInALine } from '../cause.js';
import { printable } from '../text.js';
import { notesOf } from './compose.js';

export function renderCsv(all: readonly Graded[]): string[] {
  const header = ['program', 'score', ...CHECKS.map(({ name }) => name), 'name', 'cause', 'id', 'notes'];
  return [header, ...all.map(rowOf)].map((cells) => cells.map(csvCell).join(','));
}

function rowOf(graded: Graded): string[] {
  const { program, name, id = '', verdict } = graded;
  return [
    program,
    String(scoreOf(verdict) ?? ''),
    ...verdict.checks.map(({ result }) => result),
    name,
    verdict.cause ? causeInALine(verdict.cause) : '',
    id,
    notesOf(graded)
      .map(({ text, lines }) => [text, ...lines.slice(0, 1)].join(' '))
      .join(' '),
  ];
}

/** A leading apostrophe keeps a spreadsheet from taking a name for a formula. */
function csvCell(raw: string): string {
  const text = printable(raw).replace(/^\s*[=+\-@]/, "'$&");
  return /[",;]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
