/** What is wrong with one start of a program, if anything. */
import type { Transcript } from '../program.js';
import type { Run } from '../run.js';
import type { Part } from '../runs/situations.js';
import { type Followed, follow, type History, type OpenChoice } from './follow.js';
import { type Form, formOf, isSameLine, PrintedLines, squeezed } from './output.js';
import { TooManyTies } from './possible-pools.js';
import { splitOutput, traceStart } from './stack-trace.js';

export interface SongFailure {
  readonly run: Run;
  /** A flood is far more output than is right. */
  readonly kind: 'line' | 'crash' | 'hang' | 'flood';
  /** The step whose output is wrong or lacking. A program that holds its output back may crash at a later one. */
  readonly step: number;
  /** Each is undefined where the output ends. */
  readonly right?: string;
  readonly found?: string;
  /** Whether the line that was found seems to say the right thing in other words. */
  readonly isWording?: boolean;
  readonly part: Part;
  /** False if there were too many ties to try every way in which they may have gone. */
  readonly isCertain: boolean;
  readonly history: History;
  readonly transcript: Transcript;
  /** The lines of stderr, and of a stack trace on stdout. */
  readonly errors: readonly string[];
}

export interface Judgement {
  readonly failure?: SongFailure;
  readonly choices: readonly OpenChoice[];
}

export function judgeTranscript(run: Run, transcript: Transcript): Judgement {
  const { lines, errors } = splitOutput(transcript);
  const hasTrace = traceStart(errors) !== undefined;
  const isCutShort = badEndOf(transcript, hasTrace, hasTrace) !== undefined;
  const { difference, history, choices, isEveryWay } = followTies(
    run,
    () => new PrintedLines(lines, isCutShort),
  );
  // A program that catches an error and goes on may look as if it had chosen to print nothing.
  const hasCaughtError = hasTrace && choices.some(({ about }) => about !== 'tie');
  const badEnd = badEndOf(transcript, hasTrace, difference !== undefined || hasCaughtError);
  if (difference === undefined && badEnd === undefined) return { choices };

  const { step = run.commands.length - 1, right, position = lines.length } = difference ?? {};
  const isUnfinished =
    badEnd !== undefined && position === lines.length - 1 && !endsItsLine(transcript.stdout);
  const found = isUnfinished ? undefined : lines.at(position);
  const part = isSpoiltEntry(found, run) ? 'both' : partOf(right, found);
  const isCertain = isEveryWay || part !== 'pool';
  const seen = { run, step, history, transcript, errors };
  const failure: SongFailure =
    badEnd === undefined || (found !== undefined && isCertain)
      ? {
          ...seen,
          kind: 'line',
          right,
          found,
          isWording: badEnd !== 'flood' && isReworded(right, lines, position),
          part,
          isCertain,
        }
      : { ...seen, kind: badEnd, right: isCertain ? right : undefined, part: 'both', isCertain: true };
  // What looks like a choice may be the start of the failure, but a tie is shown by lines that are right.
  return { failure, choices: choices.filter(({ about }) => about === 'tie') };
}

/** If the ties are too many to follow every way, the program may still take always the lowest, or always the highest. */
function followTies(run: Run, output: () => PrintedLines): Followed & { isEveryWay: boolean } {
  try {
    return { ...follow(run, output(), (equal) => equal), isEveryWay: true };
  } catch (error) {
    if (!(error instanceof TooManyTies)) throw error;
  }
  const lowest = follow(run, output(), (equal) => equal.slice(0, 1));
  const highest = follow(run, output(), (equal) => equal.slice(-1));
  const reach = ({ difference }: Followed): number => difference?.position ?? Infinity;
  const { history, ...further } = reach(highest) > reach(lowest) ? highest : lowest;
  return { ...further, history: { ...history, openTie: history.ties[0]?.step }, isEveryWay: false };
}

/** A right program may exit with any code, or log a trace. So it takes two signs of the three to show a crash. */
function badEndOf(
  { stoppedAt, signal, exitCode }: Transcript,
  hasTrace: boolean,
  isAmiss: boolean,
): Exclude<SongFailure['kind'], 'line'> | undefined {
  if (stoppedAt !== null) return stoppedAt === 'ms' ? 'hang' : 'flood';
  const signs = [exitCode !== 0, hasTrace, isAmiss].filter(Boolean);
  return signal !== null || signs.length >= 2 ? 'crash' : undefined;
}

const endsItsLine = (text: string): boolean => text.includes('\n', text.trimEnd().length);

/** A listed name that was never inserted. The names live in the pool, so a bug there may have overwritten it. */
function isSpoiltEntry(line: string | undefined, { commands }: Run): boolean {
  if (line === undefined || formOf(line) !== 'entry') return false;
  const listed = line.slice(line.indexOf('|') + 1, line.lastIndexOf('|'));
  const names = commands.flatMap((command) =>
    command.verb === 'insert' ? [command.artist, command.song] : [],
  );
  return !names.some((name) => isSameLine(name, listed));
}

function partOf(right: string | undefined, found: string | undefined): Part {
  const forms = [right, found].map((line) => (line === undefined ? undefined : formOf(line)));
  const has = (...wanted: Form[]): boolean => wanted.some((form) => forms.includes(form));
  if (has('doubling', 'entry', 'total')) return 'table';
  return has('growth', 'blocks') ? 'pool' : 'both';
}

/** A foreign line in place of the right one, which has the same name and numbers, or is the very first. */
function isReworded(right: string | undefined, lines: readonly string[], position: number): boolean {
  const [found, next] = lines.slice(position, position + 2);
  if (right === undefined || found === undefined || formOf(found) !== 'foreign' || isSameLine(right, next))
    return false;
  const facts = right.match(/(?<=^\|).*(?=\|)|\d+/g) ?? [];
  return position === 0 || facts.every((fact) => squeezed(found).includes(squeezed(fact)));
}
