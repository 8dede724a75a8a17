/** Why a submission has no mark, and what to do about it. */
import type { Cause } from '../grade/verdict.js';
import type { Passage } from './report.js';
import { printable } from './text.js';

const USUAL_ADVICE = {
  machine: 'The work may well be right. Put the machine in order, or use another, and grade it again.',
  unclear: 'Look at what was handed in, and grade just the part that counts.',
  submission: undefined,
};

/** Why a submission could not be graded, with the first error of its build, for a cell of a table. */
export const causeInALine = ({ text, lines }: Passage): string => [text, ...lines.slice(0, 1)].join(': ');

export const nextStepFor = ({ fault, advice = USUAL_ADVICE[fault] }: Cause): string | null =>
  advice === undefined ? null : printable(`What to do: ${advice}`);
