/** Verdicts as text for a person. */
import { nameDialect } from '../format/names.js';
import type { Failure } from '../grade/failure.js';
import { type CheckResult, scoreOf, tallyOf, type Verdict } from '../grade/verdict.js';
import { counted } from '../syntax.js';
import type { Paint, Style } from './colour.js';
import { listChunks } from './diagnosis.js';
import { shellLines } from './reproduction.js';
import { printable, table } from './text.js';

/** A verdict, with the program's name as it was given and as a shell would need it. */
export interface Graded {
  readonly program: string;
  readonly command: string;
  readonly verdict: Verdict;
}

const WIDTH = 100;
const MOST_CHUNKS = 16;
const MOST_WORDS = 12;
const MOST_OTHERS = 2;
const STYLES: Readonly<Record<CheckResult['result'], Style>> = { pass: 'good', fail: 'bad', blocked: 'tag' };

export function renderVerdict(graded: Graded, paint: Paint): string[] {
  const failures = graded.verdict.checks.flatMap(({ name, failure }) =>
    failure === undefined
      ? []
      : ['', paint('bad', `${name} failed`), ...indent(renderFailure(graded.command, failure))],
  );
  return [...renderChecks(graded, paint), ...failures, '', paint('title', renderScore(graded.verdict))];
}

/** The reading, and a line for each check. */
export function renderChecks({ program, verdict }: Graded, paint: Paint): string[] {
  const { cause, dialect, readings, checks } = verdict;
  const name = paint('title', printable(program));
  if (cause !== undefined) return [`${name}: ${printable(cause)}`];
  const width = Math.max(...checks.map((check) => check.name.length));
  const checkLine = ({ name, required, result, message, failure }: CheckResult): string => {
    const note = failure ? '' : message;
    return `  ${paint(STYLES[result], result.padEnd(7))}  ${name.padEnd(width)}  ${required ? '' : '(optional) '}${note}`.trimEnd();
  };
  return [
    `${name}: ${dialect === null ? 'dialect unknown' : nameDialect(dialect)}`,
    ...readings.flatMap(({ name, accepted, says }) =>
      indent(
        wrap(`Reading ${name}, which is ${accepted ? 'accepted' : 'not accepted'}: the program ${says}.`),
      ),
    ),
    ...(readings.some(({ accepted }) => !accepted)
      ? ['  That fails one check. The others are judged as the program reads the rules.']
      : []),
    '',
    ...checks.map(checkLine),
  ];
}

export function renderScore(verdict: Verdict): string {
  const { passed, required } = tallyOf(verdict);
  return `Score: ${shortScore(verdict)} (${passed} of ${required} required checks passed; seed ${verdict.seed})`;
}

export function renderFailure(command: string, failure: Failure): string[] {
  const { trial, causes, asked, did, words, others } = failure;
  const rows = words
    .slice(0, MOST_WORDS)
    .map(({ offset, field, before, right, found }) => [
      offset,
      field,
      before ?? '',
      right,
      found,
      found === before ? 'not written' : '',
    ]);
  return [
    ...causes.flatMap(wrap),
    ...wrap(asked),
    ...wrap(did),
    ...(trial.before.chunks.length > 0
      ? ['', ...wrap(`Chunks before: ${listChunks(trial.before.chunks, MOST_CHUNKS)}`)]
      : []),
    ...(rows.length > 0
      ? ['', ...table('rlrrrl', [['offset', 'word', 'before', 'right', 'found', ''], ...rows])]
      : []),
    ...(words.length > rows.length ? [`  and ${counted(words.length - rows.length, 'more word')}`] : []),
    ...lastWords(failure),
    '',
    'To see it, run these lines; the last one goes wrong:',
    ...indent(shellLines(command, failure)),
    ...(others.length > 0
      ? [
          '',
          `It also fails in ${counted(others.length, 'other case')}${others.length > MOST_OTHERS ? ', such as' : ''}:`,
        ]
      : []),
    ...others
      .slice(0, MOST_OTHERS)
      .flatMap((other) => wrap(other).map((line, i) => `${i === 0 ? '-' : ' '} ${line}`)),
  ];
}

/** A row for each program. */
export function renderClass(all: readonly Graded[], paint: Paint): string[] {
  const row = ({ program, verdict }: Graded): string[] => {
    const named = (result: CheckResult['result']): string[] =>
      verdict.checks.filter((check) => check.required && check.result === result).map(({ name }) => name);
    const notes = Object.entries({
      failed: named('fail'),
      blocked: named('blocked'),
      reading: verdict.readings.map(({ name }) => name),
    })
      .filter(([, names]) => names.length > 0)
      .map(([what, names]) => `${what}: ${names.join(', ')}`);
    return [printable(program), shortScore(verdict), printable(verdict.cause ?? notes.join('; '))];
  };
  const [heading, ...rows] = table('lrl', [['program', 'score', ''], ...all.map(row)]);
  return [paint('title', heading), ...rows];
}

const shortScore = (verdict: Verdict): string => `${Math.round(scoreOf(verdict))}%`;

const indent = (lines: readonly string[]): string[] => lines.map((line) => (line === '' ? '' : `  ${line}`));

const wrap = (text: string): string[] =>
  printable(text).match(new RegExp(`\\S.{0,${WIDTH - 1}}(?=\\s|$)|\\S+`, 'g')) ?? [];

function lastWords({ trial: { ending } }: Failure): string[] {
  const said = ending.stderr.split('\n').filter((line) => line.trim() !== '');
  if (said.length === 0) return ending.exitCode ? ['', `It exited with ${ending.exitCode}.`] : [];
  const exited = ending.exitCode ? `exited with ${ending.exitCode}, and ` : '';
  return ['', `It ${exited}wrote to stderr:`, ...said.map((line) => `  | ${printable(line)}`)];
}
