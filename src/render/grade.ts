import type { Verdict } from '../grade/grade.js';
import { type Action, type Failure, MAP_NAME } from '../grade/trial.js';
import { counted } from '../syntax.js';
import type { Paint } from './colour.js';
import { listChunks, renderProblems } from './diagnosis.js';
import { hex, printable } from './text.js';

const MOST_CHUNKS = 40;

export function renderVerdict(
  command: string,
  { seed, runs, calls, failure }: Verdict,
  paint: Paint,
): string[] {
  const name = printable(command);
  if (failure === null) {
    const scope = `the boundary cases and ${counted(runs, 'random run')}`;
    return [`${name}: ${paint('good', 'passed')} ${scope} (seed ${seed}, ${calls} calls)`];
  }
  const { rule, message, problems = [], actions, before, expected, actual } = failure;
  return [
    `${name}: ${paint('bad', 'failed')} (seed ${seed})`,
    `${paint('bad', rule)}: ${printable(message)}`,
    ...renderProblems(problems, paint),
    '',
    paint('title', 'To see it, run these lines; the last one goes wrong:'),
    ...shellLines(command, actions).map((line) => `  ${line}`),
    '',
    paint('title', 'Chunks, as start+size:'),
    `  before    ${listChunks(before, MOST_CHUNKS)}`,
    `  expected  ${listChunks(expected, MOST_CHUNKS)}`,
    `  actual    ${actual === null ? 'no map to judge' : listChunks(actual, MOST_CHUNKS)}`,
    ...lastWords(failure),
  ];
}

/** The verdict as `--json` gives it. */
export function verdictAsData(command: string, { failure, ...counts }: Verdict): object {
  if (failure === null) return { ok: true, ...counts, script: [] };
  const { rule, message, problems = [], actions, before, expected, actual, ending } = failure;
  const script = actions.flatMap((action) => ('args' in action ? [action.args] : []));
  const shell = shellLines(command, actions);
  return { ok: false, ...counts, script, shell, rule, message, problems, before, expected, actual, ending };
}

function shellLines(command: string, actions: readonly Action[]): string[] {
  return actions.map((action) => {
    if ('args' in action) return [command, ...action.args].map(shellWord).join(' ');
    const { word, length, address } = action.fill;
    return `yes ${word} | head -c ${length} | dd of=${MAP_NAME} bs=1 seek=${address} conv=notrunc 2>/dev/null`;
  });
}

/** Text as one word of a shell command, whatever it holds. */
function shellWord(text: string): string {
  if (/^[\w./+-]+$/.test(text)) return text;
  if (printable(text) === text) return `'${text.replaceAll("'", "'\\''")}'`;
  return `$'${Array.from(new TextEncoder().encode(text), (byte) => `\\x${hex(byte, 2)}`).join('')}'`;
}

function lastWords({ ending: { exitCode, stderr } }: Failure): string[] {
  const said = stderr.split('\n').filter((line) => line.trim() !== '');
  if (said.length === 0) return exitCode ? ['', `The last call exited with ${exitCode}.`] : [];
  const exited = exitCode ? `exited with ${exitCode}, and ` : '';
  return ['', `The last call ${exited}wrote to stderr:`, ...said.map((line) => `  | ${printable(line)}`)];
}
