/** The passages that show what a program printed. They cost nothing, and are for a person to judge. */
import { addressOf } from '../../format/layout.js';
import type { AddressNote } from '../../grade/run/printed.js';
import type { ToolNote } from '../../grade/run/tool-notes.js';
import { counted } from '../../syntax.js';
import type { Passage } from '../report.js';
import { shellWord } from '../shell.js';
import { printable } from '../text.js';

export const passage = (text: string, lines: readonly string[]): Passage => ({
  text: printable(text),
  lines: lines.map((line) => printable(line.replaceAll('\t', '    '))),
});

/** A bar in front of each line keeps a program's words apart from the report's. */
export const outputPassage = (text: string, lines: readonly string[]): Passage =>
  passage(
    text,
    lines.map((line) => `| ${line}`),
  );

const callLine = (command: string, args: readonly string[]): string =>
  [command, ...args].map(shellWord).join(' ');

export const toolPassage = ({ tool, calls, args, lines }: ToolNote, command: string): Passage =>
  passage(
    `${counted(calls, 'call')} printed a report from ${tool}, which costs nothing. The first was ${callLine(command, args)}:`,
    lines,
  );

export function addressPassage({ missing, calls, example }: AddressNote, command: string): Passage {
  const { args, start, lines } = example;
  return outputPassage(
    `In ${missing} of ${counted(calls, 'call')} that allocated rightly, -a printed neither the chunk's start nor its address, ` +
      `in decimal or hex. This costs nothing. For example, ${callLine(command, args)} made the chunk at ${start}, ` +
      `whose address is ${addressOf(start)}, and printed${lines.length === 0 ? ' nothing.' : ':'}`,
    lines,
  );
}
