/** The sentences that the text and the JSON of a verdict share. */
import { printable } from '../../render/text.js';
import { quote } from '../../syntax.js';
import type { TimedFailure } from '../examiner.js';
import type { SongVerdict } from '../grade.js';
import type { OpenChoice } from '../judge/follow.js';
import { traceStart } from '../judge/stack-trace.js';
import type { Transcript } from '../program.js';
import { NAME_OUTSIDE_ASCII } from '../runs/situations.js';

const ERROR_LINES = 6;
/** A line of the program's is cut this far past the length that it should have. */
const SPARE_CHARACTERS = 200;

export const FLOOD = 'a flood: it printed over 1 MiB more than is right';

/** A line that the program printed, made safe for a terminal. */
export function shownLine(line: string, right = ''): string {
  const most = right.length + SPARE_CHARACTERS;
  const text = line.replaceAll('\t', '    ').trimEnd();
  return printable(text.length > most ? `${text.slice(0, most)} [the rest of this line is cut]` : text);
}

/** The first lines of a stack trace, or else the last of stderr. Python names its error last. */
export function errorExcerpt(errors: readonly string[]): string[] {
  const start = traceStart(errors);
  const isAtEnd = start === undefined || errors[start].startsWith('Traceback');
  return (isAtEnd ? errors.slice(-ERROR_LINES) : errors.slice(start, start + ERROR_LINES)).map((line) =>
    shownLine(line),
  );
}

export const howItEnded = ({ signal, exitCode }: Transcript): string =>
  signal === null ? `exited with code ${exitCode}` : `was killed by ${signal}`;

/** What the program did in place of printing the right line. */
export function badEnd({ kind, transcript, limitMs }: TimedFailure): string | undefined {
  switch (kind) {
    case 'line':
      return undefined;
    case 'crash':
      return `a crash: it ${transcript.exitCode === 0 ? 'printed a stack trace' : howItEnded(transcript)}`;
    case 'hang':
      return `a hang: it did not end within ${Math.floor(limitMs / 1000)} s`;
    case 'flood':
      return FLOOD;
  }
}

export function songNotes({
  choices,
  oddExitCode,
  hasTooManyTies,
  isAsciiOnly,
  isOutOfTime,
}: SongVerdict): string[] {
  const notes = choices.map(noteOn);
  if (oddExitCode !== undefined)
    notes.push(`It exited with code ${oddExitCode} after output that was right.`);
  if (hasTooManyTies) {
    notes.push(
      'The file has too many ties in best fit to follow every way in which they may have gone, so its output was not judged to the end.',
    );
  }
  if (isAsciiOnly) {
    notes.push(
      `It did not print the name "${NAME_OUTSIDE_ASCII}" as it was given, in UTF-8. The locale may be the cause, so names outside ASCII were not judged.`,
    );
  }
  if (isOutOfTime)
    notes.push('Time ran out, so a file may be longer than it need be, and there may be more to find.');
  return notes;
}

function noteOn(choice: OpenChoice): string {
  const isOpen = 'The assignment leaves that open.';
  switch (choice.about) {
    case 'tie':
      return `Of equal blocks it does not always take the lowest, as memman does. ${isOpen}`;
    case 'no free block': {
      const printed = choice.printed === undefined ? 'nothing' : printable(quote(choice.printed.trim()));
      return `With no free block, its print blocks gave ${printed} where memman gives "${choice.ours}". ${isOpen}`;
    }
    case 'no free slot': {
      const did = choice.isAdded
        ? 'said that it had added the name, but not with the lines that memman prints as it doubles the table'
        : 'did not add the name, where memman doubles the table';
      return `When a probe path had no free slot, it ${did}. ${isOpen}`;
    }
  }
}
