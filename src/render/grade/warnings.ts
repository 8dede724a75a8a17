/** What a student should know before reading the failures. */
import type { Graded } from '../../grade/graded.js';
import type { MistakeReport } from '../../grade/mistakes/find-mistakes.js';
import type { Obstacle } from '../../grade/run/own-maps.js';
import type { Passage } from '../report.js';
import { callLine, passage } from './passages.js';

export const warningsOf = ({ command, verdict: { obstacle, mistakes = [] } }: Graded): Passage[] => [
  ...mistakes.map(mistakePassage),
  ...(obstacle ? [obstaclePassage(obstacle, command)] : []),
];

const mistakePassage = ({ title, seen, hint }: MistakeReport): Passage =>
  passage(`A likely mistake in C: ${title}. ${seen} ${hint}`, []);

export function obstaclePassage({ calls, did }: Obstacle, command: string): Passage {
  const where =
    calls.length === 1
      ? 'In an empty folder, this call'
      : 'On the map that it made itself, the last of these calls';
  return passage(
    `The program cannot be used yet. ${where} ${did}:`,
    calls.map((args) => callLine(command, args)),
  );
}
