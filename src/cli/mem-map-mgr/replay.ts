import { MAX_STEPS, tooManySteps } from '../../history/history.js';
import { withPathInErrors } from '../../io/file-error.js';
import { checkPageFile, writePage } from '../../io/page-file.js';
import { isSameFile } from '../../io/replace-file.js';
import { MemoryMap } from '../../map/memory-map.js';
import { pageMap } from '../../render/page.js';
import { json } from '../../render/text.js';
import { renderReplay } from '../../render/trace.js';
import { MapAllocator } from '../../trace/allocators.js';
import type { Operation } from '../../trace/operation.js';
import { runTrace } from '../../trace/parse.js';
import { Replay } from '../../trace/replay.js';
import { UsageError } from '../arguments.js';
import { openText } from '../input.js';
import { DONE, type ExitCode } from '../program.js';
import type { Terminal } from '../terminal.js';
import type { Args } from './options.js';
import { exportMap, importSource, readSource } from './transfer.js';

export function replayTrace(args: Args, terminal: Terminal): ExitCode {
  const file = args.text('replay');
  if (file === '-')
    throw new UsageError(
      '--replay cannot take "-", as standard input is never read; save the trace in a file',
    );
  if (args.has('html')) checkPageTarget(args);
  const source = args.has('import') ? readSource(args.text('import')) : undefined;
  const map = source === undefined ? MemoryMap.create() : importSource(args, source);
  const initial = map.toBytes();
  const replay = new Replay(new MapAllocator(map));
  const recorded: Operation[] | undefined = args.has('html') ? [] : undefined;

  const run = (operation: Operation): void => {
    if (recorded !== undefined && recorded.push(operation) > MAX_STEPS) throw tooManySteps();
    replay.run(operation);
  };
  const text = openText(file, terminal);
  const summary = withPathInErrors(file, () => runTrace(text.lines(), run, text.note));

  if (args.has('export')) exportMap(args, map, source);
  if (recorded !== undefined) {
    const maps = [pageMap(source?.file ?? null, initial, map.dialect)];
    const trace = { name: file, operations: recorded, ...summary };
    writePage(args.text('html'), { maps, trace }, args.has('force'));
  }
  const report = { ...replay.report(), ...summary };
  terminal.out.lines(
    args.has('json') ? [json({ file, ...report })] : renderReplay(file, report, terminal.paint),
  );
  return DONE;
}

/** Refuses before the run, so that one output is not written and then the other refused. */
function checkPageTarget(args: Args): void {
  const page = args.text('html');
  checkPageFile(page, args.has('force'));
  if (args.has('export') && isSameFile(args.text('export'), page)) {
    throw new UsageError('-e and --html name the same file');
  }
}
