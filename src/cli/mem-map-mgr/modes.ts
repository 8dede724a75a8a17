import { UsageError } from '../arguments.js';
import type { EventualExitCode } from '../program.js';
import type { Terminal } from '../terminal.js';
import { allocate, free, get, resize, write } from './allocation.js';
import { type Args, type Name, OPTIONS } from './options.js';
import { PARTS, type Part } from './parts.js';
import { stats } from './stats.js';
import { create, exportEmpty, importMap } from './transfer.js';

type RunMode = (args: Args, terminal: Terminal) => EventualExitCode;

interface Mode {
  readonly name: Name;
  /** The options that it uses, apart from `--color`, which all take. */
  readonly takes: readonly Name[];
  readonly run: RunMode;
}

/** The function of this name in a part that has yet to be loaded. */
function from<Key extends string>(part: Part<Record<NoInfer<Key>, RunMode>>, name: Key): RunMode {
  return (args, terminal) => part.use((module) => module[name](args, terminal));
}

const DIALECT = ['links', 'endian'] as const;
const PAGE = ['html', 'force'] as const;
const GRADING = ['seed', 'runs', 'timeout', 'strict', 'only', 'weights', 'build'] as const;
/** The options that name a file to write. */
const WRITERS = ['create', 'export', 'html', 'reports'] as const;

/** `import`, `export` and `html` come last, because other modes use them as plain options. */
const MODES: readonly Mode[] = [
  { name: 'create', takes: [...DIALECT, 'force'], run: create },
  { name: 'stats', takes: [...DIALECT, ...PAGE, 'json'], run: stats },
  { name: 'allocate', takes: [...DIALECT, 'bytes', 'explain', 'json'], run: allocate },
  { name: 'free', takes: [...DIALECT, 'address', 'explain'], run: free },
  { name: 'resize', takes: [...DIALECT, 'address', 'bytes', 'explain', 'json'], run: resize },
  { name: 'write', takes: [...DIALECT, 'address', 'text', 'hex', 'from'], run: write },
  { name: 'get', takes: [...DIALECT, 'address', 'bytes'], run: get },
  { name: 'dump', takes: [...DIALECT, 'address', 'json'], run: from(PARTS.dump, 'dump') },
  { name: 'check', takes: [...DIALECT, ...PAGE, 'json'], run: from(PARTS.diagnosis, 'check') },
  { name: 'repair', takes: [...DIALECT, 'export', 'force', 'json'], run: from(PARTS.diagnosis, 'repair') },
  { name: 'diff', takes: ['json'], run: from(PARTS.diagnosis, 'diff') },
  {
    name: 'grade',
    takes: [...DIALECT, ...PAGE, ...GRADING, 'json', 'format', 'reports'],
    run: from(PARTS.grade, 'gradePrograms'),
  },
  {
    name: 'replay',
    takes: [...DIALECT, ...PAGE, 'import', 'export', 'json'],
    run: from(PARTS.replay, 'replayTrace'),
  },
  { name: 'import', takes: [...DIALECT, 'export', 'force', 'json'], run: importMap },
  { name: 'export', takes: [...DIALECT, 'force'], run: exportEmpty },
  { name: 'html', takes: ['force'], run: from(PARTS.page, 'emptyPage') },
];

/** Runs the one mode that the arguments name. */
export function runMode(args: Args, terminal: Terminal): EventualExitCode {
  const mode = MODES.find(({ name }) => args.has(name));
  if (mode === undefined) throw new UsageError('no mode is given, such as -c MAP or -s MAP');
  refuseWhatIsUnused(args, mode);
  return mode.run(args, terminal);
}

function refuseWhatIsUnused(args: Args, { name, takes }: Mode): void {
  const flag = args.flag(name);
  const unused = args.names.find((given) => given !== name && given !== 'color' && !takes.includes(given));
  if (unused !== undefined) {
    // Beside another mode, --html was meant as an option.
    const isMode = unused !== 'html' && MODES.some((mode) => mode.name === unused);
    const other = args.flag(unused);
    throw new UsageError(
      isMode ? `${flag} and ${other} are two modes; give one` : `${flag} does not use ${other}`,
    );
  }
  if (args.has('force') && !WRITERS.some((writer) => args.has(writer))) {
    throw new UsageError(`${flag} does not use --force unless it has a file to replace`);
  }
  if (args.operands.length > 0 && !('operands' in OPTIONS[name])) throw args.unexpectedOperand(takes);
}
