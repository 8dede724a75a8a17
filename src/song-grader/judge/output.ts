/** A program's output, read a line at a time. Letter case, spacing and blank lines do not count. */
import { printable } from '../../render/text.js';
import { withoutColour } from '../../text/colour-codes.js';

/** The lines that the course has, as `squeezed` leaves them. */
const FORMS = {
  answer:
    /^\|.*\|(isaddedto|duplicatesarecordalreadyin|isremovedfrom|doesnotexistin)the(artist|song)database\.$/,
  doubling: /^(artist|song)hashtablesizedoubled\.$/,
  growth: /^memorypoolexpandedtobe-?\d+bytes\.$/,
  entry: /^\|.*\|-?\d+$/,
  total: /^total(artist|song)s:-?\d+$/,
  blocks: /^(\(-?\d+,-?\d+\)(->(?!$)|$))+$/,
} as const;

/** A foreign line is in none of the course's forms. */
export type Form = keyof typeof FORMS | 'foreign';

export const squeezed = (line: string): string => printable(line.replace(/\s+/g, '')).toLowerCase();

export function formOf(line: string): Form {
  const text = squeezed(line);
  return (Object.keys(FORMS) as (keyof typeof FORMS)[]).find((form) => FORMS[form].test(text)) ?? 'foreign';
}

export const isSameLine = (a: string, b: string | undefined): boolean =>
  b !== undefined && (a === b || squeezed(a) === squeezed(b));

/** The lines that have something on them. */
export const nonBlankLines = (text: string): string[] =>
  withoutColour(text)
    .split(/\r\n?|\n/)
    .filter((line) => line.trim() !== '');

export class PrintedLines {
  readonly lines: readonly string[];
  /** The index of the first line that has not been accounted for. */
  position = 0;
  readonly #isCutShort: boolean;

  /** `isCutShort` says that the program did not end well. */
  constructor(lines: readonly string[], isCutShort = false) {
    this.lines = lines;
    this.#isCutShort = isCutShort;
  }

  /** Whether the program has crashed or been stopped by now. If so, its silence is not a choice. */
  get hasBrokenOff(): boolean {
    return this.#isCutShort && this.peek() === undefined;
  }

  peek(ahead = 0): string | undefined {
    return this.lines[this.position + ahead];
  }

  /** How many of these lines come next, before the first that does not. */
  matching(right: readonly string[]): number {
    const wrong = right.findIndex((line, index) => !isSameLine(line, this.peek(index)));
    return wrong < 0 ? right.length : wrong;
  }

  hasNext(right: readonly string[]): boolean {
    return this.matching(right) === right.length;
  }

  /** The next lines, for as long as they have one of these forms. */
  upcoming(...forms: Form[]): string[] {
    let end = this.position;
    while (end < this.lines.length && forms.includes(formOf(this.lines[end]))) end++;
    return this.lines.slice(this.position, end);
  }

  skip(...forms: Form[]): void {
    this.position += this.upcoming(...forms).length;
  }
}
