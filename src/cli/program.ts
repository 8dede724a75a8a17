import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { DamagedMapError, isDamage } from '../check/problem.js';
import { MemMapError } from '../errors.js';
import { FileError } from '../io/file-error.js';
import { divertWarnings } from '../io/warnings.js';
import { Arguments, type Options, UsageError } from './arguments.js';
import type { ProgramHelp } from './help.js';
import { type ProcessContext, Terminal } from './terminal.js';

export const DONE = 0;
/** It could not be done, or the answer is no. */
export const FAILED = 1;
const WRONG_CALL = 2;
export type ExitCode = typeof DONE | typeof FAILED | typeof WRONG_CALL;

/** The options that both programs have. */
export const COMMON_OPTIONS = {
  color: { value: 'WHEN', choices: ['auto', 'always', 'never'], describe: 'when to colour the output' },
  completion: { describe: 'print a completion script for bash or zsh' },
  version: { describe: 'print the version' },
  help: { short: 'h', describe: 'print this help' },
} as const satisfies Options;

type CommonName = keyof typeof COMMON_OPTIONS;

export interface Program<Name extends string> extends ProgramHelp {
  readonly options: Options<Name | CommonName>;
  run(args: Arguments<Name | CommonName>, terminal: Terminal): Promise<ExitCode> | ExitCode;
}

/** What a program is given to run with. A launcher hands in its process's, and a test its own. */
export interface ProgramCall extends ProcessContext {
  readonly argv: readonly string[];
}

/** Runs a program. Any error becomes one line on stderr and an exit code. */
export async function runProgram<Name extends string>(
  program: Program<Name>,
  call: ProgramCall,
): Promise<ExitCode> {
  const terminal = new Terminal(program.name, call);
  const restoreWarnings = divertWarnings((message) => terminal.note(`warning: ${message}`));
  try {
    const code = await dispatch(program, call.argv, terminal);
    terminal.out.flush();
    return code;
  } catch (error) {
    const code = report(program.name, error, terminal);
    if (call.argv.length === 0) terminal.toStderr(`\n${program.usage}\n`);
    return code;
  } finally {
    terminal.clearProgress();
    restoreWarnings();
  }
}

async function dispatch<Name extends string>(
  program: Program<Name>,
  argv: readonly string[],
  terminal: Terminal,
): Promise<ExitCode> {
  const say = (text: string): ExitCode => {
    terminal.out.line(text);
    return DONE;
  };
  const help = () => import('./help.js');
  if (argv[0] === '--get-yargs-completions')
    return say(await (await help()).completions(program, argv.slice(2)));
  const args = new Arguments(argv, program.options);
  if (args.has('help')) return say(await (await help()).helpText(program));
  if (args.has('version')) return say(version());
  if (args.has('completion')) return say(await (await help()).completionScript(program));
  terminal.chooseColour(args.optional('color'));
  return program.run(args, terminal);
}

function version(): string {
  return JSON.parse(readFileSync(join(import.meta.dirname, '../../package.json'), 'utf8')).version;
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
  if (error instanceof UsageError) {
    const { message, suggestions } = error;
    if (suggestions.length === 0) return `${message}; see ${name} --help`;
    return `${message}; did you mean ${suggestions.join(' or ')}?`;
  }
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
