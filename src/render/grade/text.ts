/** Reports as text for a person. */
import { type CheckResult, requiredChecks } from '../../grade/verdict.js';
import { counted } from '../../syntax.js';
import type { Paint, Style } from '../colour.js';
import type { FailureReport, Passage, Report, ReportedCheck, WrongWord } from '../report.js';
import { printable, table } from '../text.js';
import { percentOf } from './compose.js';
import { causeInALine, type Graded } from './graded.js';

const WIDTH = 100;
const MOST_WORDS = 12;
const STYLES: Readonly<Record<ReportedCheck['result'], Style>> = {
  pass: 'good',
  fail: 'bad',
  blocked: 'tag',
};

export function renderReport(report: Report, paint: Paint): string[] {
  const failures = report.checks.flatMap(({ name, failure }) =>
    failure === null ? [] : [[paint('bad', `${name} failed`), ...indent(renderFailure(failure))]],
  );
  return spaced([renderOverview(report, paint), ...failures, [paint('title', report.summary)]]);
}

/** The reading, a line for each check, and the notes. */
export function renderOverview({ name, cause, reading, checks, notes }: Report, paint: Paint): string[] {
  const title = paint('title', name);
  const noteLines = notes.map((note) => renderPassage({ ...note, text: `Note: ${note.text}` }));
  if (cause !== null) return spaced([[`${title}: ${cause.text}`, ...indent(cause.lines)], ...noteLines]);

  const [dialect, ...readings] = reading;
  const width = Math.max(...checks.map((check) => check.name.length));
  const checkLines = checks.map(({ name, result, remark }) =>
    `  ${paint(STYLES[result], result.padEnd('blocked'.length))}  ${name.padEnd(width)}  ${remark}`.trimEnd(),
  );
  return spaced([[`${title}: ${dialect}`, ...indent(readings.flatMap(wrap))], checkLines, ...noteLines]);
}

export function renderFailure({ explanation, words, evidence, otherCases }: FailureReport): string[] {
  const bullet = (paragraph: string): string[] =>
    wrap(paragraph).map((line, index) => `${index === 0 ? '-' : ' '} ${line}`);
  return spaced([
    explanation.flatMap(wrap),
    renderWords(words),
    ...evidence.map(renderPassage),
    otherCases === null ? [] : [otherCases.text, ...otherCases.examples.flatMap(bullet)],
  ]);
}

/** A row for each submission. */
export function renderClass(all: readonly Graded[], paint: Paint): string[] {
  const row = ({ name, verdict }: Graded): string[] => {
    const named = (result: CheckResult['result']): string[] =>
      requiredChecks(verdict).flatMap((check) => (check.result === result ? check.name : []));
    const remarks = Object.entries({
      failed: named('fail'),
      blocked: named('blocked'),
      reading: verdict.readings.map(({ name }) => name),
    })
      .filter(([, names]) => names.length > 0)
      .map(([what, names]) => `${what}: ${names.join(', ')}`);
    return [name, percentOf(verdict), causeInALine(verdict) ?? remarks.join('; ')].map(printable);
  };
  const [heading, ...rows] = table('lrl', [['name', 'score', ''], ...all.map(row)]);
  return [paint('title', heading), ...rows];
}

function renderWords(words: readonly WrongWord[]): string[] {
  if (words.length === 0) return [];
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
  const more =
    words.length > rows.length ? [`  and ${counted(words.length - rows.length, 'more word')}`] : [];
  return [...table('rlrrrl', [['offset', 'word', 'before', 'right', 'found', ''], ...rows]), ...more];
}

const renderPassage = ({ text, lines }: Passage): string[] => [...wrap(text), ...indent(lines)];

/** The blocks that are not empty, with a blank line between each two. */
const spaced = (blocks: readonly (readonly string[])[]): string[] =>
  blocks
    .filter((block) => block.length > 0)
    .flatMap((block, index) => (index === 0 ? block : ['', ...block]));

const indent = (lines: readonly string[]): string[] => lines.map((line) => (line === '' ? '' : `  ${line}`));

/** Each line is as many words as fit, or else one word that is too long. */
const wrap = (text: string): string[] =>
  text.match(new RegExp(`\\S.{0,${WIDTH - 1}}(?=\\s|$)|\\S+`, 'g')) ?? [];
