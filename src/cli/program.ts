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
/** A promise only if the call has something to wait for. */
export type EventualExitCode = ExitCode | Promise<ExitCode>;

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
  run(args: Arguments<Name | CommonName>, terminal: Terminal): EventualExitCode;
}

/** What a program is given to run with. A launcher hands in its process's, and a test its own. */
export interface ProgramCall extends ProcessContext {
  readonly argv: readonly string[];
}

/** Runs a program. Any error becomes one line on stderr and an exit code. */
export function runProgram<Name extends string>(program: Program<Name>, call: ProgramCall): EventualExitCode {
  const terminal = new Terminal(program.name, call);
  const restoreWarnings = divertWarnings((message) => terminal.note(`warning: ${message}`));
  const finish = (code: ExitCode): ExitCode => {
    terminal.out.flush();
    terminal.clearProgress();
    restoreWarnings();
    return code;
  };
  const fail = (error: unknown): ExitCode => {
    const code = report(program.name, error, terminal);
    if (call.argv.length === 0) terminal.toStderr(`\n${program.usage}\n`);
    return finish(code);
  };
  try {
    const outcome = dispatch(program, call.argv, terminal);
    return outcome instanceof Promise ? outcome.then(finish).catch(fail) : finish(outcome);
  } catch (error) {
    return fail(error);
  }
}

function dispatch<Name extends string>(
  program: Program<Name>,
  argv: readonly string[],
  terminal: Terminal,
): EventualExitCode {
  const say = (text: string): ExitCode => {
    terminal.out.line(text);
    return DONE;
  };
  const loadHelp = () => import('./help.js');
  if (argv[0] === '--get-yargs-completions') {
    return loadHelp().then(async (help) => say(await help.completions(program, argv.slice(2))));
  }
  const args = new Arguments(argv, program.options);
  if (args.has('help')) return loadHelp().then(async (help) => say(await help.helpText(program)));
  if (args.has('version')) return say(version());
  if (args.has('completion')) {
    return loadHelp().then(async (help) => say(await help.completionScript(program)));
  }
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
