/** Reports as text for a person. */
import { counted } from '../../syntax.js';
import type { Paint, Style } from '../colour.js';
import type { FailureReport, Passage, Report, ReportedCheck, WrongWord } from '../report.js';
import { spaced, table, wrap } from '../text.js';

const MOST_WORDS = 12;
const STYLES: Readonly<Record<ReportedCheck['result'], Style>> = {
  pass: 'good',
  fail: 'bad',
  blocked: 'tag',
};

export function renderReport(report: Report, paint: Paint): string[] {
  const failures = report.checks.flatMap(({ name, failure }) =>
    failure === null ? [] : [[paint('bad', `${name} failed`), ...renderFailure(failure, '  ')]],
  );
  return spaced([renderOverview(report, paint), ...failures, [paint('title', report.summary)]]);
}

/** The reading, the warnings, a line for each check, the notes, and the sample of `-s`. */
export function renderOverview(report: Report, paint: Paint): string[] {
  const { name, cause, nextStep, reading, warnings, checks, leftOut, notes, sample } = report;
  const title = paint('title', name);
  const noteLines = notes.map((note) => renderPassage({ ...note, text: `Note: ${note.text}` }));
  if (cause !== null) {
    const causeLines = renderPassage({ ...cause, text: `${title}: ${cause.text}` });
    return spaced([causeLines, nextStep === null ? [] : wrap(nextStep), ...noteLines]);
  }

  const [dialect, ...readings] = reading;
  return spaced([
    [`${title}: ${dialect}`, ...readings.flatMap((paragraph) => wrap(paragraph, '  '))],
    ...warnings.map((warning) => renderPassage(warning, '  ')),
    table(
      'lll',
      checks.map(({ name, result, remark }) => [paint(STYLES[result], result), name, remark]),
    ),
    leftOut === null ? [] : wrap(leftOut, '  '),
    ...noteLines,
    sample === null ? [] : renderPassage(sample),
  ]);
}

/** Each line starts with `margin`. */
export function renderFailure(
  { explanation, words, evidence, otherCases, hint }: FailureReport,
  margin = '',
): string[] {
  return spaced([
    explanation.flatMap((paragraph) => wrap(paragraph, margin)),
    renderWords(words, `${margin}  `),
    ...evidence.map((passage) => renderPassage(passage, margin)),
    otherCases === null
      ? []
      : [margin + otherCases.text, ...otherCases.examples.flatMap((example) => wrap(example, `${margin}- `))],
    wrap(hint, margin),
  ]);
}

function renderWords(words: readonly WrongWord[], margin: string): string[] {
  if (words.length === 0) return [];
  const shown = words.slice(0, MOST_WORDS);
  const isUnwritten = ({ found, before }: WrongWord): boolean => found === before;
  const rows = shown.map((word) => [
    word.offset,
    word.field,
    word.before ?? '',
    word.right,
    word.found,
    isUnwritten(word) ? '*' : '',
  ]);
  return [
    ...table('rlrrrl', [['offset', 'word', 'before', 'right', 'found', ''], ...rows], margin),
    ...(words.length > shown.length
      ? [`${margin}and ${counted(words.length - shown.length, 'more word')}`]
      : []),
    ...(shown.some(isUnwritten)
      ? [`${margin}* not written: it still holds what it held before the call`]
      : []),
  ];
}

/** Its lines are a program's output or commands for a shell, so they are never wrapped. */
const renderPassage = ({ text, lines }: Passage, margin = ''): string[] => [
  ...wrap(text, margin),
  ...lines.map((line) => `${margin}  ${line}`.trimEnd()),
];
