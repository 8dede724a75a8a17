import { HEAP_SIZE } from '../../format/layout.js';
import { withPathInErrors } from '../../io/file-error.js';
import type { TextFile } from '../../io/text-file.js';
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
import { runCommandFile } from './command-file.js';
import { recordsInterpreter, runCitiesOrSongs } from './records.js';
import { runRequests } from './resource-map.js';
import { spaceInterpreter } from './space.js';

export const OPTIONS = {
  size: { value: 'N', describe: 'the size of the memory, for resource-map and compare' },
  fit: { value: 'FIT', choices: ['first', 'best'], describe: 'for resource-map; first unless given' },
  json: { describe: 'report as JSON, for compare' },
  ...COMMON_OPTIONS,
} as const satisfies Options;

type MemmanOption = keyof typeof OPTIONS;

/** What a command is given to run with. */
interface CommandInput {
  /** The numbers before the file. */
  readonly numbers: readonly number[];
  readonly file: TextFile;
  readonly args: Arguments<MemmanOption>;
  readonly terminal: Terminal;
}

interface Command {
  readonly name: string;
  /** What help calls the numbers before the file. */
  readonly numbers: readonly string[];
  /** The options that go with it. */
  readonly options: readonly MemmanOption[];
  readonly describe: string;
  readonly run: (input: CommandInput) => ExitCode;
}

export const COMMANDS: readonly Command[] = [
  {
    name: 'cities',
    numbers: ['POOL-SIZE', 'NUM-RECS'],
    options: [],
    describe: 'city records in a fixed pool',
    run: ({ numbers, file, terminal }) => runCommandFile(file, recordsInterpreter('city', numbers), terminal),
  },
  {
    name: 'songs',
    numbers: ['HASH-SIZE', 'BLOCK-SIZE'],
    options: [],
    describe: 'artists and songs in a growing pool',
    run: ({ numbers, file, terminal }) => runCommandFile(file, recordsInterpreter('song', numbers), terminal),
  },
  {
    name: 'resource-map',
    numbers: [],
    options: ['size', 'fit'],
    describe: '"+ SIZE" and "- K" requests',
    run: resourceMap,
  },
  { name: 'space', numbers: ['SIZE'], options: [], describe: 'malloc, free, defrag and print', run: space },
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
  options: [],
  describe: '',
  run: ({ numbers, file, terminal }) => runCitiesOrSongs(file, numbers, terminal),
};

export function runCommand(args: Arguments<MemmanOption>, terminal: Terminal): ExitCode {
  const [first, ...rest] = args.operands;
  if (first === undefined) throw new UsageError('no command is given, such as cities or songs');
  const command = isInteger(first) ? CITIES_OR_SONGS : COMMANDS.find(({ name }) => name === first);
  if (command === undefined) throw new UsageError(`unknown command ${quote(first)}`);

  const unused = args.names.find((name) => name !== 'color' && !command.options.includes(name));
  if (unused !== undefined) throw new UsageError(`${args.flag(unused)} does not go with this command`);
  const operands = command === CITIES_OR_SONGS ? args.operands : rest;
  const numbers = command.numbers.map((what, index) => integerArgument(what, operands[index] ?? '', 1));
  const [path = '-', extra] = operands.slice(numbers.length);
  if (extra !== undefined) throw new UsageError(`unexpected argument ${quote(extra)}`);
  return command.run({ numbers, file: openText(path === '-' ? null : path, terminal), args, terminal });
}

function resourceMap({ file, args, terminal }: CommandInput): ExitCode {
  const size = args.has('size') ? args.integer('size', 1) : undefined;
  const fit = args.optional('fit') as ResourceMapOptions['fit'];
  return runRequests(file, new ResourceMap({ size, fit }), terminal);
}

function space({ numbers, file, terminal }: CommandInput): ExitCode {
  return runCommandFile(file, spaceInterpreter(new MemorySpace(numbers[0])), terminal);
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
