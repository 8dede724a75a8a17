import { UsageError } from '../arguments.js';
import type { ExitCode } from '../program.js';
import type { Terminal } from '../terminal.js';
import { allocate, free, get, resize, write } from './allocation.js';
import { check, diff, repair } from './diagnosis.js';
import { gradePrograms } from './grade.js';
import { type Args, type Name, OPTIONS } from './options.js';
import { emptyPage } from './page.js';
import { replayTrace } from './replay.js';
import { dump, stats } from './reports.js';
import { create, exportEmpty, importMap } from './transfer.js';

interface Mode {
  readonly name: Name;
  /** The options that it uses, apart from `--color`, which all take. */
  readonly takes: readonly Name[];
  readonly run: (args: Args, terminal: Terminal) => ExitCode | Promise<ExitCode>;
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
  { name: 'dump', takes: [...DIALECT, 'address', 'json'], run: dump },
  { name: 'check', takes: [...DIALECT, ...PAGE, 'json'], run: check },
  { name: 'repair', takes: [...DIALECT, 'export', 'force', 'json'], run: repair },
  { name: 'diff', takes: ['json'], run: diff },
  {
    name: 'grade',
    takes: [...DIALECT, ...PAGE, ...GRADING, 'json', 'format', 'reports'],
    run: gradePrograms,
  },
  { name: 'replay', takes: [...DIALECT, ...PAGE, 'import', 'export', 'json'], run: replayTrace },
  { name: 'import', takes: [...DIALECT, 'export', 'force', 'json'], run: importMap },
  { name: 'export', takes: [...DIALECT, 'force'], run: exportEmpty },
  { name: 'html', takes: ['force'], run: emptyPage },
];

/** Runs the one mode that the arguments name. */
export function runMode(args: Args, terminal: Terminal): ExitCode | Promise<ExitCode> {
  const mode = MODES.find(({ name }) => args.has(name));
  if (mode === undefined) throw new UsageError('no mode is given, such as -c MAP or -s MAP');

  const flag = args.flag(mode.name);
  const stray = args.names.find(
    (name) => name !== mode.name && name !== 'color' && !mode.takes.includes(name),
  );
  if (stray !== 'html' && MODES.some(({ name }) => name === stray)) {
    throw new UsageError(`${flag} and ${args.flag(stray as Name)} are two modes; give one`);
  }
  if (stray !== undefined) throw new UsageError(`${flag} does not use ${args.flag(stray)}`);
  if (args.has('force') && !WRITERS.some((name) => args.has(name))) {
    throw new UsageError(`${flag} does not use --force unless it has a file to replace`);
  }
  if (args.operands.length > 0 && !('operands' in OPTIONS[mode.name]))
    throw args.unexpectedOperand(mode.takes);
  return mode.run(args, terminal);
}
