/** Why a submission has no mark, and what to do about it. */
import type { Cause } from '../grade/verdict.js';
import type { Passage } from './report.js';
import { printable } from './text.js';

const USUAL_ADVICE = {
  machine: 'The work may well be right. Put the machine in order, or use another, and grade it again.',
  unclear:
    'Unpack it, choose the work that counts, and grade just that. Or hand it in again, as one tar file of the folder A2.',
};

/** Why a submission could not be graded, with the first error of its build, for a cell of a table. */
export const causeInALine = ({ text, lines }: Passage): string => [text, ...lines.slice(0, 1)].join(': ');

export const nextStepFor = ({ fault, advice }: Cause): string | null =>
  fault === 'submission' ? null : printable(`What to do: ${advice ?? USUAL_ADVICE[fault]}`);
