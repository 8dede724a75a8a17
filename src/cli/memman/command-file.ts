import { LimitError, MemMapError } from '../../errors.js';
import { FileError } from '../../io/file-error.js';
import type { TextFile } from '../../io/text-file.js';
import { printable } from '../../render/text.js';
import { counted, type Line, MalformedError } from '../../syntax.js';
import { DONE, type ExitCode, FAILED } from '../program.js';
import type { Terminal } from '../terminal.js';

/** Carries out one line, and gives its output. A line that it cannot understand, or refuses, throws and changes nothing. */
export type Interpreter = (text: string) => Iterable<string>;

/** A command file, and where its results go. */
export interface CommandRun {
  readonly file: TextFile;
  readonly terminal: Terminal;
  /** Whether to tell on stderr what each command did. */
  readonly explain: boolean;
}

/** Runs a command file. A bad line gets a message in its place, and the run goes on; only a limit stops it. */
export async function runCommandFile(
  { file, terminal }: CommandRun,
  interpret: Interpreter,
  lines: Iterable<Line> = file.lines(),
): Promise<ExitCode> {
  let malformed = 0;
  let refused = 0;
  const exitCode = (): ExitCode => (malformed + refused === 0 ? DONE : FAILED);
  for (const { number, text } of lines) {
    // The input may be endless, so the run ends when nobody reads its results.
    if (terminal.out.isClosed) return exitCode();
    try {
      terminal.out.lines(interpret(text));
    } catch (error) {
      if (error instanceof LimitError) throw new FileError(file.name, `line ${number}: ${error.message}`);
      if (error instanceof FileError || !(error instanceof MemMapError)) throw error;
      terminal.out.line(`Error: line ${number}: ${printable(error.message)}`);
      if (error instanceof MalformedError) malformed++;
      else refused++;
    }
  }
  if (malformed > 0) file.note(`${counted(malformed, 'line')} could not be understood`);
  if (refused > 0) file.note(`${counted(refused, 'line')} ${refused === 1 ? 'was' : 'were'} refused`);
  return exitCode();
}
