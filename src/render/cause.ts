import type { Passage } from './report.js';

/** Why a submission could not be graded, with the first error of its build, for a cell of a table. */
export const causeInALine = ({ text, lines }: Passage): string => [text, ...lines.slice(0, 1)].join(': ');
