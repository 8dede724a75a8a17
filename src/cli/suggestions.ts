/** What was probably meant by a name that is mistyped, or a flag that is spoilt by copying it from a PDF. */
import { existsSync } from 'node:fs';
import { quote } from '../syntax.js';
import type { FlagTable, Option } from './flag-table.js';

/** What typesetting makes of a hyphen: other hyphens, dashes, and minus signs. */
const TYPOGRAPHIC = /[\u00ad\u2010-\u2015\u2212\ufe58\ufe63\uff0d]/;
const LEADING_DASHES = new RegExp(`^(?:[-\\s]|${TYPOGRAPHIC.source})*`);
/** `- - json` is the most words that one flag falls into. */
const MOST_PIECES = 3;
/** Letters past this many are not compared, so that a huge word costs no time. */
const LONGEST_NAME = 40;
const LETTERS_PER_TYPO = 3;
/** The start of a name, as `stat` is of `stats`, is nearer to it than any typo. */
const DISTANCE_OF_A_PREFIX = 0.5;

/** What is wrong with a call, and what to type instead. */
export interface Mistake {
  readonly message: string;
  readonly suggestions: readonly string[];
}

/** The names that are most like `typed`, in any letter case; none if even they are too far from it. */
export function nearestNames(typed: string, names: readonly string[]): string[] {
  const word = typed.slice(0, LONGEST_NAME).toLowerCase();
  const distances = names.map((name) => distanceTo(name.toLowerCase(), word));
  const least = Math.min(...distances);
  if (least > word.length / LETTERS_PER_TYPO) return [];
  return names.filter((_, index) => distances[index] === least);
}

function distanceTo(name: string, word: string): number {
  const isPrefix = word.length > 1 && word !== name && name.startsWith(word);
  return isPrefix ? DISTANCE_OF_A_PREFIX : editDistance(word, name);
}

/** The flags that are most like `word`; none if it is one of them already. */
export function nearestFlags(word: string, flagTable: FlagTable): string[] {
  const flags = [...flagTable.keys()];
  const names = nearestNames(withoutDashes(word).split('=')[0], flags.map(withoutDashes));
  const nearest = flags.filter((flag) => names.includes(withoutDashes(flag)));
  return nearest.includes(flagTable.split(word).flag) ? [] : nearest;
}

/** The first flag among `words` whose dashes are spoilt, as in `–s` or `- b`. A file's name is left alone. */
export function findPastedFlag(words: readonly string[], flagTable: FlagTable): Mistake | undefined {
  for (const [index, word] of words.entries()) {
    if (!/^[^\w./]/.test(word)) continue;
    const pieces = words.slice(index, index + MOST_PIECES);
    const pieceWithName = pieces.findIndex((piece) => withoutDashes(piece) !== '');
    const text = pieces.slice(0, pieceWithName + 1).join(' ');
    const name = withoutDashes(text);
    const dashes = text.slice(0, text.length - name.length);
    const faults = [
      TYPOGRAPHIC.test(dashes) && 'a typographic dash',
      /\S\s/.test(dashes) && 'a space after its dash',
    ].filter(Boolean);
    if (faults.length === 0 || existsSync(word)) continue;
    const message = `${quote(text)} has ${faults.join(' and ')}`;
    // Only a number is taken for an attached value: `stat` is not -s with the file `tat`.
    const meant = [`--${name}`, `-${name}`].find((flag) => flagTable.has(flag.replace(/=.*|\d.*/s, '')));
    if (meant !== undefined) return { message, suggestions: [meant] };
    if (text === word && /^[a-z]/i.test(name)) return { message, suggestions: nearestFlags(word, flagTable) };
  }
  return undefined;
}

/** An extra `word` shows that a long flag has too few dashes, or else that one of `absent` was left out. */
export function explainExtraWord(
  word: string,
  argv: readonly string[],
  absent: readonly Option[],
  flagTable: FlagTable,
): Mistake {
  const message = `unexpected argument ${quote(word)}`;
  const long = [...argv.map((typed) => `-${typed}`), `--${word}`].find(
    (flag) => flag.startsWith('--') && flagTable.has(flag),
  );
  if (long !== undefined) return { message, suggestions: [long] };
  const lost = absent.find(({ short }) => short !== undefined);
  const advice = lost === undefined ? '' : `; if it is the ${lost.value}, put -${lost.short} before it`;
  return { message: message + advice, suggestions: [] };
}

const withoutDashes = (word: string): string => word.replace(LEADING_DASHES, '');

/** How many letters must be added, dropped, changed or swapped with a neighbour to make `a` into `b`. */
function editDistance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const changed = rows[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1);
      const swapped = a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1] ? rows[i - 2][j - 2] + 1 : Infinity;
      row.push(Math.min(changed, swapped, rows[i - 1][j] + 1, row[j - 1] + 1));
    }
    rows.push(row);
  }
  return rows[a.length][b.length];
}
