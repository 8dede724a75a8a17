import { HEAP_SIZE } from '../../format/layout.js';
import { withPathInErrors } from '../../io/file-error.js';
import { MAX_POOL_SIZE } from '../../pool/mem-manager.js';
import { MemorySpace } from '../../pool/memory-space.js';
import { ResourceMap, type ResourceMapOptions } from '../../pool/resource-map.js';
import { json } from '../../render/text.js';
import { renderComparison } from '../../render/trace.js';
import { isInteger, quote } from '../../syntax.js';
import { compare } from '../../trace/compare.js';
import { type Arguments, integerArgument, type Options, UsageError } from '../arguments.js';
import { openText } from '../input.js';
import { COMMON_OPTIONS, DONE, type ExitCode } from '../program.js';
import type { Terminal } from '../terminal.js';
import type { CommandRun } from './command-file.js';
import { runCities, runCitiesOrSongs, runSongs } from './records.js';
import { runRequests } from './resource-map.js';
import { runSpace } from './space.js';

export const OPTIONS = {
  size: { value: 'N', describe: 'the size of the memory, for resource-map and compare' },
  fit: { value: 'FIT', choices: ['first', 'best'], describe: 'for resource-map; first unless given' },
  explain: { describe: 'say on stderr what each command did, and why' },
  grade: { value: 'COMMAND', describe: 'for songs; test the program that this shell command starts' },
  json: { describe: 'report as JSON, for compare and --grade' },
  ...COMMON_OPTIONS,
} as const satisfies Options;

type MemmanOption = keyof typeof OPTIONS;

/** What a command is given to run with. */
interface CommandInput extends CommandRun {
  /** The numbers before the file. */
  readonly numbers: readonly number[];
  readonly args: Arguments<MemmanOption>;
}

interface Command {
  readonly name: string;
  /** What help calls the numbers before the file. */
  readonly numbers: readonly string[];
  /** The options that go with it. */
  readonly options: readonly MemmanOption[];
  readonly describe: string;
  readonly run: (input: CommandInput) => Promise<ExitCode> | ExitCode;
}

export const COMMANDS: readonly Command[] = [
  {
    name: 'cities',
    numbers: ['POOL-SIZE', 'NUM-RECS'],
    options: ['explain'],
    describe: 'city records in a fixed pool',
    run: (input) => runCities(input.numbers, input),
  },
  {
    name: 'songs',
    numbers: ['HASH-SIZE', 'BLOCK-SIZE'],
    options: ['explain'],
    describe: 'artists and songs in a growing pool',
    run: (input) => runSongs(input.numbers, input),
  },
  {
    name: 'resource-map',
    numbers: [],
    options: ['size', 'fit', 'explain'],
    describe: '"+ SIZE" and "- K" requests',
    run: resourceMap,
  },
  {
    name: 'space',
    numbers: ['SIZE'],
    options: ['explain'],
    describe: 'malloc, free, defrag and print',
    run: (input) => runSpace(new MemorySpace(input.numbers[0]), input),
  },
  {
    name: 'compare',
    numbers: [],
    options: ['size', 'json'],
    describe: 'run a trace under every policy',
    run: comparePolicies,
  },
];

/** `memman N M FILE`, as the two assignments call their programs. */
const CITIES_OR_SONGS: Command = {
  name: 'memman',
  numbers: ['N', 'M'],
  options: ['explain'],
  describe: '',
  run: (input) => runCitiesOrSongs(input.numbers, input),
};

const GRADE_NEEDS_SONGS =
  '--grade goes with songs, as in memman songs --grade COMMAND; the other managers have --explain';

export function runCommand(args: Arguments<MemmanOption>, terminal: Terminal): Promise<ExitCode> | ExitCode {
  const [first, ...rest] = args.operands;
  if (first === undefined && args.has('grade')) throw new UsageError(GRADE_NEEDS_SONGS);
  if (first === undefined) throw new UsageError('no command is given, such as cities or songs');
  const command = isInteger(first) ? CITIES_OR_SONGS : COMMANDS.find(({ name }) => name === first);
  if (command === undefined) throw new UsageError(`unknown command ${quote(first)}`);

  if (args.has('grade')) return grade(command, args, terminal);
  requireOnly(command.options, args, 'this command');
  const operands = command === CITIES_OR_SONGS ? args.operands : rest;
  const numbers = command.numbers.map((what, index) => integerArgument(what, operands[index] ?? '', 1));
  const [path = '-', extra] = operands.slice(numbers.length);
  if (extra !== undefined) throw new UsageError(`unexpected argument ${quote(extra)}`);
  const file = openText(path === '-' ? null : path, terminal);
  return command.run({ numbers, file, args, terminal, explain: args.has('explain') });
}

function requireOnly(options: readonly MemmanOption[], args: Arguments<MemmanOption>, what: string): void {
  const unused = args.names.find((name) => name !== 'color' && !options.includes(name));
  if (unused !== undefined) throw new UsageError(`${args.flag(unused)} does not go with ${what}`);
}

/** The grader's code is loaded only for the calls that ask for it. */
async function grade(command: Command, args: Arguments<MemmanOption>, terminal: Terminal): Promise<ExitCode> {
  if (command.name !== 'songs') {
    const isManager = command !== CITIES_OR_SONGS && command.options.includes('explain');
    throw new UsageError(
      isManager
        ? `${command.name} has no --grade, because its assignment fixes no wording; use --explain to compare your program's steps with ours`
        : GRADE_NEEDS_SONGS,
    );
  }
  requireOnly(['grade', 'json'], args, '--grade');
  const { gradeSongProgram } = await import('./grade.js');
  const call = { command: args.text('grade'), operands: args.operands.slice(1), asJson: args.has('json') };
  return gradeSongProgram(call, terminal);
}

function resourceMap({ args, ...run }: CommandInput): Promise<ExitCode> {
  const size = args.has('size') ? args.integer('size', 1) : undefined;
  const fit = args.optional('fit') as ResourceMapOptions['fit'];
  return runRequests(new ResourceMap({ size, fit }), run);
}

function comparePolicies({ file, args, terminal: { out, paint } }: CommandInput): ExitCode {
  const size = args.has('size') ? args.integer('size', 1, MAX_POOL_SIZE) : HEAP_SIZE;
  const rows = withPathInErrors(file.name, () => compare(file.lines(), size, file.note));
  const { neededBytes } = rows[0];
  out.lines(
    args.has('json')
      ? [json({ file: file.name, neededBytes, rows })]
      : renderComparison(file.name, rows, paint),
  );
  return DONE;
}
