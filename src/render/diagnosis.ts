import type { CheckReport } from '../check/check.js';
import type { Problem, Rule } from '../check/problem.js';
import type { Chunk } from '../format/layout.js';
import { nameDialect, nameStatus } from '../format/names.js';
import type { Repair } from '../inspect/repair.js';
import { counted } from '../syntax.js';
import type { Paint } from './colour.js';
import { printable, wrap } from './text.js';

/** A fault repeated all over a map is shown this many times, and then counted. */
const MOST_PER_RULE = 5;
const MOST_LISTED_CHUNKS = 8;

const item = (text: string): string[] => wrap(text, '  ', '    ');

export function renderCheck(file: string, { ok, dialect, problems }: CheckReport, paint: Paint): string[] {
  const verdict = ok ? paint('good', 'ok') : paint('bad', counted(problems.length, 'problem'));
  const readAs = dialect === null ? '' : ` (${nameDialect(dialect)})`;
  return [`${printable(file)}: ${verdict}${readAs}`, ...renderProblems(problems, paint)];
}

function renderProblems(problems: readonly Problem[], paint: Paint): string[] {
  const counts = new Map<Rule, number>();
  const lines: string[] = [];
  for (const { rule, offset, message } of problems) {
    const count = (counts.get(rule) ?? 0) + 1;
    counts.set(rule, count);
    if (count <= MOST_PER_RULE) lines.push(...item(`${paint('bad', rule)} at ${offset}: ${message}`));
  }
  for (const [rule, count] of counts) {
    if (count > MOST_PER_RULE)
      lines.push(`  and ${count - MOST_PER_RULE} more of ${rule}; --json lists them all`);
  }
  return lines;
}

export const renderAssumed = (assumed?: string): string[] => (assumed ? wrap(`Assumed that ${assumed}`) : []);

export function renderRepair(file: string, out: string, repair: Repair, paint: Paint): string[] {
  const { dialect, problems, changes, uncertain, assumed } = repair;
  return [
    ...renderCheck(file, { ok: problems.length === 0, dialect, problems }, paint),
    ...renderAssumed(assumed),
    `${printable(out)}: written with ${counted(changes.length, 'change')}`,
    ...changes.map(({ offset, field, before, after }) => `  at ${offset}, ${field}: ${before} -> ${after}`),
    ...uncertain.map(
      ({ start, size }) => `  the ${size} bytes at ${start} are uncertain, so they are kept in use`,
    ),
  ];
}

/** Chunks as "72+36 free, 108+20 in use". */
export function listChunks(chunks: readonly Chunk[], most = MOST_LISTED_CHUNKS): string {
  const shown = chunks.slice(0, most).map(({ start, size, used }) => `${start}+${size} ${nameStatus(used)}`);
  if (chunks.length > shown.length) shown.push(`and ${chunks.length - shown.length} more`);
  return shown.join(', ') || 'none';
}
