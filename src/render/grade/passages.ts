/** The passages that show what a program printed. They cost nothing, and are for a person to judge. */
import { addressOf } from '../../format/layout.js';
import type { ExitCodeNote, UnfreeableNote } from '../../grade/notes.js';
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

export const callLine = (command: string, args: readonly string[]): string =>
  [command, ...args].map(shellWord).join(' ');

/** Such as "2 of 5 calls", "all 5 calls", "both calls" or "the only call". */
export function shareOfCalls(some: number, all: number): string {
  if (some < all) return `${some} of ${all} calls`;
  return all > 2 ? `all ${all} calls` : all === 2 ? 'both calls' : 'the only call';
}

export const toolPassage = ({ tool, calls, args, lines }: ToolNote, command: string): Passage =>
  passage(
    `${counted(calls, 'call')} printed a report from ${tool}, which costs nothing. ${calls === 1 ? 'It' : 'The first'} was ${callLine(command, args)}:`,
    lines,
  );

export function addressPassage({ missing, calls, example }: AddressNote, command: string): Passage {
  const { args, start, lines } = example;
  return outputPassage(
    `In ${shareOfCalls(missing, calls)} that allocated rightly, -a printed neither the chunk's start nor its address, ` +
      `in decimal or hex. This costs nothing. For example, ${callLine(command, args)} made the chunk at ${start}, ` +
      `whose address is ${addressOf(start)}, and printed${lines.length === 0 ? ' nothing.' : ':'}`,
    lines,
  );
}

export const unfreeablePassage = ({ args, printed, works }: UnfreeableNote, command: string): Passage =>
  passage(
    `-f cannot free the address as -a prints it. This costs nothing. For example, ${callLine(command, args)} ` +
      `printed ${printed}, but -p ${printed} does not free that chunk, and -p ${works} does.`,
    [],
  );

export const exitCodePassage = ({ nonZero, calls, example }: ExitCodeNote, command: string): Passage =>
  passage(
    `In ${shareOfCalls(nonZero, calls)} that had work to do and did it, the exit code was not 0. This costs nothing, ` +
      `but make and scripts take it for a failure. For example, ${callLine(command, example.args)} exited with ${example.exitCode}.`,
    [],
  );
