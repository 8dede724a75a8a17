/** A verdict as text for a person. */
import type { Paint } from '../../render/colour.js';
import { renderNameRemoval } from '../../render/records.js';
import { shellWord } from '../../render/shell.js';
import { printable, spaced, wrap } from '../../render/text.js';
import { counted } from '../../syntax.js';
import type { TimedFailure } from '../examiner.js';
import type { SongVerdict } from '../grade.js';
import { formOf } from '../judge/output.js';
import { blocksLine, insertionLines, tableLines } from '../judge/right-lines.js';
import { Table } from '../model/table.js';
import { fileLines, type Run } from '../run.js';
import { explainSongFailure } from './explain.js';
import { badEnd, errorExcerpt, FLOOD, shownLine, songNotes } from './words.js';

const MARGIN = '  ';
/** Of a file that could not be shrunk to this many lines, only the end is listed. The shell lines have it all. */
const MOST_LISTED = 40;

/** `command` is the shell command that starts the program. */
export function renderVerdict(verdict: SongVerdict, command: string, paint: Paint): string[] {
  const { failures } = verdict;
  return spaced([
    ...failures.flatMap((failure, index) => [
      [paint('bad', `Failure${failures.length > 1 ? ` ${index + 1}` : ''}: ${titleOf(failure)}`)],
      ...renderFailure(failure, command),
    ]),
    ...songNotes(verdict).map((note) => wrap(`Note: ${note}`)),
    wrap(summaryOf(verdict)).map((line) => paint('title', line)),
  ]);
}

function summaryOf({ failures, runs }: SongVerdict): string {
  if (failures.length > 0) {
    const [count, them] = [counted(failures.length, 'failure'), failures.length === 1 ? 'it' : 'them'];
    return `${count}. One bug can hide another, so grade again when you have mended ${them}.`;
  }
  const commands = counted(
    runs.reduce((sum, run) => sum + run.commands.length, 0),
    'command',
  );
  if (runs.length === 1) return `No failure in the file's ${commands}.`;
  return `No failure in ${runs.length} runs, of ${commands} in all.`;
}

function titleOf(failure: TimedFailure): string {
  const { right, found, isWording } = failure;
  if (isWording) return "a line is not in the course's wording";
  if (found === undefined) return badEnd(failure) ?? 'the output ends too soon';
  return right === undefined ? 'the output has a line too many' : 'a line is wrong';
}

/** Its lines are a file's, a program's or a shell's, so they are never wrapped. */
const passage = (text: string, lines: readonly string[]): string[] =>
  lines.length === 0 ? [] : [...wrap(text, MARGIN), ...lines.map((line) => MARGIN + MARGIN + line)];

function renderFailure(failure: TimedFailure, command: string): string[][] {
  const { run, errors, isWording, transcript } = failure;
  const { lines, caveats } = explainSongFailure(failure);
  const howToStop = transcript.stoppedAt === null ? '' : '. If they do not end, press Ctrl-C';

  return [
    passage(`With hash size ${run.hashSize}, block size ${run.blockSize} and this file:`, listing(run)),
    renderDifference(failure),
    ...remarksOn(failure).map((remark) => wrap(remark, MARGIN)),
    isWording
      ? passage(
          'These are the lines that the course has. Letter case and spacing do not count.',
          courseWording(),
        )
      : passage('What memman does:', lines.flatMap(wrapExplanation)),
    ...caveats.map((caveat) => wrap(caveat, MARGIN)),
    passage('Its errors:', errorExcerpt(errors)),
    passage(`To see it, run these lines in this folder${howToStop}:`, shellLines(failure, command)),
  ];
}

function remarksOn({ kind, step, run, transcript }: TimedFailure): string[] {
  if (kind === 'line') return transcript.stoppedAt === 'outputBytes' ? [`Then came ${FLOOD}.`] : [];
  const isEarly = step < run.commands.length - 1;
  return isEarly ? ['If your program keeps its output in a buffer, it may have got further than that.'] : [];
}

function listing(run: Run): string[] {
  const width = String(run.commands.length).length;
  const lines = fileLines(run).map(
    (text, index) => `${String(index + 1).padStart(width)}  ${printable(text)}`,
  );
  return lines.length > MOST_LISTED ? ['...', ...lines.slice(-MOST_LISTED)] : lines;
}

/** Wrapped as it will stand, behind two margins. */
function wrapExplanation(line: string): string[] {
  const lead = MARGIN + MARGIN + (line.startsWith(' ') ? MARGIN : '');
  return wrap(line.trimStart(), lead, lead + MARGIN).map((part) => part.slice(2 * MARGIN.length));
}

function renderDifference({ step, right, found, history }: TimedFailure): string[] {
  if (right === undefined && found === undefined) return [];
  const where = right === undefined ? 'after the last command' : `at line ${step + 1} of the file`;
  const hasOthers = history.openTie !== undefined && right !== undefined && formOf(right) === 'blocks';
  return passage(`The output first differs ${where}:`, [
    `right: ${right ?? '(no more output)'}`,
    ...(hasOthers ? ['       (or as another choice of equal blocks leaves it)'] : []),
    `found: ${found === undefined ? '(no more output)' : shownLine(found, right)}`,
  ]);
}

/** They run in a subshell and write a new temporary file, so they change nothing of the user's. */
function shellLines({ run }: TimedFailure, command: string): string[] {
  const call = `${run.hashSize} ${run.blockSize} "$file"`;
  // The user's shell may read anything but plain words in another way than sh does.
  const isPlain = /^[\w ./:=+-]+$/.test(command);
  return [
    `( file=$(mktemp) || exit; trap 'rm -f "$file"' EXIT`,
    '  printf \'%s\\n\' >>"$file" \\',
    ...fileLines(run).map(
      (text, index, all) => `    ${shellWord(text)}${index < all.length - 1 ? ' \\' : ''}`,
    ),
    isPlain ? `  ${command} ${call}` : `  sh -c ${shellWord(`${command} "$@"`)} sh ${call}`,
    ')',
  ];
}

function courseWording(): string[] {
  const table = new Table(8);
  table.put('NAME', 3);
  return [
    ...insertionLines('artist', 'NAME', { doublings: 1, poolSizes: [64] }),
    ...insertionLines('artist', 'NAME', { added: false }),
    renderNameRemoval('song', 'NAME', true),
    renderNameRemoval('song', 'NAME', false),
    ...tableLines('song', table),
    blocksLine({
      size: 64,
      free: [
        { address: 0, length: 7 },
        { address: 14, length: 50 },
      ],
    }),
  ];
}
