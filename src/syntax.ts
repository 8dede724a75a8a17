/** The words and numbers that command lines, command files and traces have in common. */
import { InvalidArgumentError } from './errors.js';

/** A line of a text file that has something on it, trimmed. */
export interface Line {
  /** Counted from 1, blank lines and comments included. */
  readonly number: number;
  readonly text: string;
}

/** Text that cannot be understood, as against a command that is clear and is refused. */
export class MalformedError extends InvalidArgumentError {}

const INTEGER = /^[+-]?(?:\d+|0x[\da-f]+)$/i;
/** With no digit at all, it is more likely a word. */
const BARE_HEX = /^(?=.*\d)[\da-f]{2,12}$/i;
const LONGEST_QUOTE = 40;

/** Text in quotes, cut short if it is long. */
export const quote = (text: string): string =>
  `"${text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}...` : text}"`;

export const isInteger = (text: string): boolean => INTEGER.test(text);

/** Reads a decimal or `0x` integer from `min` to `max`. Anything else throws an error that names `what`. */
export function parseInteger(what: string, text: string, min = -Infinity, max = Infinity): number {
  if (text === '') throw new MalformedError(`${what} is missing`);
  if (!isInteger(text)) {
    const hint = BARE_HEX.test(text) ? `; for hex, write 0x${text}` : '';
    throw new MalformedError(
      `${what} must be a whole number, in decimal or 0x hex, not ${quote(text)}${hint}`,
    );
  }
  // Number() takes no sign before 0x.
  const value = text[0] === '-' ? 0 - Number(text.slice(1)) : Number(text[0] === '+' ? text.slice(1) : text);
  if (value < min || value > max) {
    const range = max === Infinity ? `${min} or more` : `from ${min} to ${max}`;
    throw new InvalidArgumentError(`${what} must be ${range}, not ${quote(text)}`);
  }
  if (!Number.isSafeInteger(value))
    throw new InvalidArgumentError(`${what} has too many digits: ${quote(text)}`);
  return value;
}

/** A line without the `# comment` that may end it. It is not for a command with a name, which may hold a #. */
export function withoutComment(text: string): string {
  const start = text.indexOf('#');
  return start < 0 ? text : text.slice(0, start).trimEnd();
}

/** The first word of trimmed text, and the rest, trimmed too. */
export function firstWord(text: string): [word: string, rest: string] {
  const end = text.search(/\s/);
  return end < 0 ? [text, ''] : [text.slice(0, end), text.slice(end).trimStart()];
}

/** A line's keyword, which may be in any case, and the rest. Throws if it is not one of `keywords`. */
export function splitKeyword<K extends string>(
  text: string,
  keywords: readonly K[],
): [keyword: K, rest: string] {
  const [word, rest] = firstWord(text);
  const keyword = word.toLowerCase() as K;
  if (keywords.includes(keyword)) return [keyword, rest];
  throw new MalformedError(`unknown command ${quote(word)}; expected one of ${keywords.join(', ')}`);
}

/** Throws unless a command has been read to its end. */
export function requireEnd(rest: string): void {
  if (rest !== '') throw new MalformedError(`unexpected ${quote(rest)} at the end of the line`);
}

/** A count with its noun: "1 chunk", "2 chunks". */
export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;
