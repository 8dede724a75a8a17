/** The two kinds of submission that a teacher looks for first: those that have no mark, and those that have 0. */
import type { Report } from '../../render/report.js';
import { counted } from '../../syntax.js';

export const isUnmarked = ({ score }: Report): boolean => score === 'not marked';

export function countUnmarked(reports: readonly Report[]): string {
  const { length } = reports.filter(isUnmarked);
  if (length === 0) return 'Every submission is marked.';
  const [is, needs] = length === 1 ? ['is', 'needs'] : ['are', 'need'];
  return `${counted(length, 'submission')} ${is} not marked, and ${needs} you.`;
}

/** Null if there are none. */
export function countZeros(reports: readonly Report[]): string | null {
  const { length } = reports.filter(({ score }) => score === '0%');
  return length === 0 ? null : `${counted(length, 'submission')} scored 0%.`;
}
