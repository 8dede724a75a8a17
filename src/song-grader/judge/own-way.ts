/**
 * What a program does with a name whose path has no free slot, if it does not do as we do. It may find the name
 * another slot, or refuse it, and may say so in any words or none. It has added the name only if it prints the
 * course's line for that.
 */
import type { NameKind } from '../../records/song-database.js';
import { formOf, isSameLine, type PrintedLines, squeezed } from './output.js';
import { insertionLines } from './right-lines.js';

export interface OwnWay {
  /** It is a false answer to call the name a duplicate. */
  readonly outcome: 'added' | 'refused' | 'false answer';
  /** How many lines of the output are about this name. */
  readonly lineCount: number;
  /** Those of them that say that the pool has grown. */
  readonly growth: readonly string[];
  readonly hasDoubled: boolean;
}

/** It looks ahead in the output, and leaves the position as it is. */
export function readOwnWay(output: PrintedLines, kind: NameKind, name: string): OwnWay {
  const preamble = output.upcoming('foreign', 'doubling', 'growth');
  const answers = (added: boolean): boolean =>
    isSameLine(insertionLines(kind, name, { added })[0], output.peek(preamble.length));
  const isDoubling = (line: string): boolean =>
    formOf(line) === 'doubling' && squeezed(line).startsWith(kind);
  const ofLines = (outcome: OwnWay['outcome'], lineCount: number): OwnWay => {
    const lines = preamble.slice(0, lineCount);
    const growth = lines.filter((line) => formOf(line) === 'growth');
    return { outcome, lineCount, growth, hasDoubled: lines.some(isDoubling) };
  };

  if (answers(false)) return ofLines('false answer', preamble.length);
  // After a refusal, the course's lines that follow the program's own are about the next name.
  if (!answers(true))
    return ofLines(
      'refused',
      preamble.findLastIndex((line) => formOf(line) === 'foreign' || isDoubling(line)) + 1,
    );
  let lineCount = preamble.length + 1;
  while (output.peek(lineCount) !== undefined && formOf(output.peek(lineCount) as string) === 'foreign')
    lineCount++;
  return ofLines('added', lineCount);
}
