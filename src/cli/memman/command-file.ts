import { LimitError, MemMapError } from '../../errors.js';
import { FileError } from '../../io/file-error.js';
import type { TextFile } from '../../io/text-file.js';
import type { Explainer, Manager } from '../../render/explain/explainer.js';
import { printable } from '../../render/text.js';
import { counted, type Line, MalformedError } from '../../syntax.js';
import { DONE, type ExitCode, FAILED } from '../program.js';
import type { Terminal } from '../terminal.js';

export interface Interpreter {
  /** What the commands act on. There is none if no line of the file shows which manager it is for. */
  readonly manager?: Manager;
  /**
   * Carries out one line, and gives its output, or null if the line is no command.
   * A line that it cannot understand, or refuses, throws and changes nothing.
   */
  readonly interpret: (text: string) => Iterable<string> | null;
}

/** A command file, and where its results go. */
export interface CommandRun {
  readonly file: TextFile;
  readonly terminal: Terminal;
  /** Whether to tell on stderr what each command did. */
  readonly explain: boolean;
}

/** Runs a command file. A bad line gets a message in its place, and the run goes on; only a limit stops it. */
export async function runCommandFile(
  { file, terminal, explain }: CommandRun,
  { manager, interpret }: Interpreter,
  lines: Iterable<Line> = file.lines(),
): Promise<ExitCode> {
  const explainer = explain && manager !== undefined ? await loadExplainer(manager) : null;
  let malformed = 0;
  let refused = 0;
  const exitCode = (): ExitCode => (malformed + refused === 0 ? DONE : FAILED);
  const outputOf = ({ number, text }: Line): Iterable<string> | null => {
    try {
      return interpret(text);
    } catch (error) {
      if (error instanceof LimitError) throw new FileError(file.name, `line ${number}: ${error.message}`);
      if (!(error instanceof MemMapError)) throw error;
      if (error instanceof MalformedError) malformed++;
      else refused++;
      return [`Error: line ${number}: ${printable(error.message)}`];
    }
  };

  for (const line of lines) {
    // The input may be endless, so the run ends when nobody reads its results.
    if (terminal.out.isClosed) return exitCode();
    const output = outputOf(line);
    if (output === null) continue;
    if (explainer !== null) showExplanation(explainer.explain(line), terminal);
    terminal.out.lines(output);
  }
  if (malformed > 0) file.note(`${counted(malformed, 'line')} could not be understood`);
  if (refused > 0) file.note(`${counted(refused, 'line')} ${refused === 1 ? 'was' : 'were'} refused`);
  return exitCode();
}

/** Its code is loaded only for the calls that ask for it, so that the others start no later. */
async function loadExplainer(manager: Manager): Promise<Explainer> {
  const { Explainer } = await import('../../render/explain/explainer.js');
  return new Explainer(manager);
}

/** It goes after the results so far, so that where the two streams meet, each result follows its explanation. */
function showExplanation(lines: readonly string[], terminal: Terminal): void {
  terminal.out.flush();
  terminal.clearProgress();
  terminal.toStderr(`${lines.join('\n')}\n`);
}
