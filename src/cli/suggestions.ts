/** What was probably meant by a flag that is mistyped, or spoilt by copying it from a PDF. */
import { existsSync } from 'node:fs';
import { quote } from '../syntax.js';
import type { Option, Spellings } from './spellings.js';

/** What typesetting makes of a hyphen: other hyphens, dashes, and minus signs. */
const TYPOGRAPHIC = /[\u00ad\u2010-\u2015\u2212\ufe58\ufe63\uff0d]/;
const LEADING_DASHES = new RegExp(`^(?:[-\\s]|${TYPOGRAPHIC.source})*`);
/** `- - json` is the most words that one flag falls into. */
const MOST_PIECES = 3;
const LONGEST_FLAG = 40;
const LETTERS_PER_TYPO = 3;

/** What is wrong with the first flag among `words` whose dashes are spoilt. A file's name is left alone. */
export function explainPasted(words: readonly string[], spellings: Spellings): string | undefined {
  for (const [index, word] of words.entries()) {
    if (!/^[^\w./]/.test(word)) continue;
    const pieces = words.slice(index, index + MOST_PIECES);
    const text = pieces.slice(0, pieces.findIndex((piece) => withoutDashes(piece) !== '') + 1).join(' ');
    const rest = withoutDashes(text);
    const dashes = text.slice(0, text.length - rest.length);
    const faults = [
      TYPOGRAPHIC.test(dashes) && 'a typographic dash',
      /\S\s/.test(dashes) && 'a space after its dash',
    ].filter(Boolean);
    if (faults.length === 0 || existsSync(word)) continue;
    const problem = `${quote(text)} has ${faults.join(' and ')}`;
    // Only a number is taken for an attached value: `stat` is not -s with the file `tat`.
    const meant = [`--${rest}`, `-${rest}`].find((flag) => spellings.has(flag.replace(/=.*|\d.*/s, '')));
    if (meant !== undefined) return `${problem}; did you mean ${meant}?`;
    if (text === word && /^[a-z]/i.test(rest)) return problem + suggestFlag(word, spellings);
  }
  return undefined;
}

export const explainUnknown = (word: string, spellings: Spellings): string =>
  `unknown flag ${spellings.split(word).flag}${suggestFlag(word, spellings)}`;

/** A question to end a message with, if some other flag is like `word`. */
export function suggestFlag(word: string, spellings: Spellings): string {
  const typed = withoutDashes(word).split('=')[0].slice(0, LONGEST_FLAG).toLowerCase();
  const distances = [...spellings.keys()].map((flag) => {
    const name = withoutDashes(flag);
    const isShortened = typed.length > 1 && name !== typed && name.startsWith(typed);
    return { flag, distance: isShortened ? 0.5 : editDistance(typed, name) };
  });
  const least = Math.min(...distances.map(({ distance }) => distance));
  const nearest = distances.filter(({ distance }) => distance === least).map(({ flag }) => flag);
  const isNear = least <= typed.length / LETTERS_PER_TYPO && !nearest.includes(spellings.split(word).flag);
  return isNear ? `; did you mean ${nearest.join(' or ')}?` : '';
}

/** The flag that a stray `word` shows was meant: a long one with a dash too few, or else one of `absent`. */
export function suggestForStray(
  word: string,
  argv: readonly string[],
  absent: readonly Option[],
  spellings: Spellings,
): string {
  const long = [...argv.map((typed) => `-${typed}`), `--${word}`].find(
    (flag) => flag.startsWith('--') && spellings.has(flag),
  );
  if (long !== undefined) return `; did you mean ${long}?`;
  const lost = absent.find(({ short }) => short !== undefined);
  return lost === undefined ? '' : `; if it is the ${lost.value}, put -${lost.short} before it`;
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
