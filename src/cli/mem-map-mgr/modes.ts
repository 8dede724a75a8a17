import { UsageError } from '../arguments.js';
import type { ExitCode } from '../program.js';
import type { Terminal } from '../terminal.js';
import { allocate, free, get, resize, write } from './allocation.js';
import { type Args, type Name, OPTIONS } from './options.js';
import { stats } from './stats.js';
import { create, exportEmpty, importMap } from './transfer.js';

type RunMode = (args: Args, terminal: Terminal) => Promise<ExitCode> | ExitCode;

interface Mode {
  readonly name: Name;
  /** The options that it uses, apart from `--color`, which all take. */
  readonly takes: readonly Name[];
  readonly run: RunMode;
}

/** A mode that is loaded only by the calls that use it, because most of a short call's time goes on compiling code. */
function lazily<Key extends string>(load: () => Promise<Record<NoInfer<Key>, RunMode>>, name: Key): RunMode {
  return async (args, terminal) => (await load())[name](args, terminal);
}

const DIALECT = ['links', 'endian'] as const;
const PAGE = ['html', 'force'] as const;
const GRADING = ['seed', 'runs', 'timeout', 'strict', 'only', 'weights', 'accept', 'build'] as const;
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
  { name: 'dump', takes: [...DIALECT, 'address', 'json'], run: lazily(() => import('./dump.js'), 'dump') },
  { name: 'check', takes: [...DIALECT, ...PAGE, 'json'], run: lazily(() => import('./check.js'), 'check') },
  {
    name: 'repair',
    takes: [...DIALECT, 'export', 'force', 'json'],
    run: lazily(() => import('./repair.js'), 'repair'),
  },
  { name: 'diff', takes: ['json'], run: lazily(() => import('./diff.js'), 'diff') },
  {
    name: 'grade',
    takes: [...DIALECT, ...PAGE, ...GRADING, 'json', 'format', 'reports'],
    run: lazily(() => import('./grade.js'), 'gradePrograms'),
  },
  {
    name: 'replay',
    takes: [...DIALECT, ...PAGE, 'import', 'export', 'json'],
    run: lazily(() => import('./replay.js'), 'replayTrace'),
  },
  { name: 'import', takes: [...DIALECT, 'export', 'force', 'json'], run: importMap },
  { name: 'export', takes: [...DIALECT, 'force'], run: exportEmpty },
  { name: 'html', takes: ['force'], run: lazily(() => import('./page.js'), 'emptyPage') },
];

/** Runs the one mode that the arguments name. */
export async function runMode(args: Args, terminal: Terminal): Promise<ExitCode> {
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
