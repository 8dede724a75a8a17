import { DamagedMapError, isDamage } from '../check/problem.js';
import { MemMapError } from '../errors.js';
import { FileError } from '../io/file-error.js';
import { Arguments, type Options, UsageError } from './arguments.js';
import { completionScript, completions, helpText, type Manual, version } from './help.js';
import { Terminal } from './terminal.js';

export const DONE = 0;
/** It could not be done, or the answer is no. */
export const FAILED = 1;
const WRONG_CALL = 2;
export type ExitCode = typeof DONE | typeof FAILED | typeof WRONG_CALL;

/** The options that both programs have. */
export const COMMON_OPTIONS = {
  color: { value: 'WHEN', choices: ['auto', 'always', 'never'], describe: 'when to use colour' },
  completion: { describe: 'print a completion script for bash or zsh' },
  version: { describe: 'print the version' },
  help: { short: 'h', describe: 'print this help' },
} as const satisfies Options;

type CommonName = keyof typeof COMMON_OPTIONS;

export interface Program<Name extends string> extends Manual {
  readonly options: Options<Name | CommonName>;
  run(args: Arguments<Name | CommonName>, terminal: Terminal): ExitCode | Promise<ExitCode>;
}

/** Runs a program on the process's arguments. Any error becomes one line on stderr and an exit code. */
export async function main<Name extends string>(program: Program<Name>): Promise<void> {
  const terminal = new Terminal(program.name);
  try {
    process.exitCode = await dispatch(program, process.argv.slice(2), terminal);
    terminal.out.flush();
  } catch (error) {
    process.exitCode = report(program.name, error, terminal);
  }
  terminal.clearProgress();
}

async function dispatch<Name extends string>(
  program: Program<Name>,
  argv: string[],
  terminal: Terminal,
): Promise<ExitCode> {
  const say = (text: string): ExitCode => {
    terminal.out.line(text);
    return DONE;
  };
  if (argv[0] === '--get-yargs-completions') return say(await completions(program, argv.slice(2)));
  const args = new Arguments(argv, program.options);
  if (args.has('help')) return say(await helpText(program));
  if (args.has('version')) return say(version());
  if (args.has('completion')) return say(await completionScript(program));
  terminal.chooseColour(args.optional('color'));
  return program.run(args, terminal);
}

function report(name: string, error: unknown, terminal: Terminal): ExitCode {
  try {
    terminal.out.flush();
  } catch {
    // The first error is the one to tell.
  }
  terminal.note(explain(name, error));
  return error instanceof UsageError ? WRONG_CALL : FAILED;
}

function explain(name: string, error: unknown): string {
  if (error instanceof UsageError) return `${error.message}; see ${name} --help`;
  if (
    error instanceof FileError &&
    error.cause instanceof DamagedMapError &&
    isDamage(error.cause.problems[0])
  ) {
    return `${error.message}; see all its problems with --check, or mend it with --repair`;
  }
  if (error instanceof MemMapError) return error.message;
  return `unexpected error: ${error instanceof Error ? error.message : String(error)}`;
}
