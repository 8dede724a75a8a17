import { withoutColour } from '../text/colour-codes.js';

/** Control characters, line separators, and the marks that reorder text. `\p{Cc}` would load Unicode's tables at every start. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: they are what it looks for
const UNSAFE = /[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

/** Text is laid out for a terminal of this many columns, whatever the real one has. */
export const WIDTH = 80;
const NARROWEST_COLUMN = 20;

export const hex = (value: number, digits: number): string => value.toString(16).padStart(digits, '0');

const escaped = (character: string): string => `\\u${hex(character.charCodeAt(0), 4)}`;

/** One line of text that cannot steer a terminal. */
export const printable = (text: string): string =>
  text.search(UNSAFE) < 0 ? text : text.replace(UNSAFE, escaped);

/** One line of JSON that cannot steer a terminal. */
export const json = (value: unknown): string => printable(JSON.stringify(value));

export const baseName = (path: string): string => path.replace(/^.*[/\\](?=.)/s, '');

export const percent = (ratio: number): string => `${(ratio * 100).toFixed(1)}%`;

/**
 * A paragraph as lines that fit, cut at spaces. `lead` goes in front of the first line, and `indent` in front of
 * the others. A word that is too long for any line stays whole.
 */
export function wrap(text: string, lead = '', indent = ' '.repeat(widthOf(lead))): string[] {
  const [first, ...words] = text.split(' ');
  const lines = [lead + first];
  for (const word of words) {
    const longer = `${lines.at(-1)} ${word}`;
    if (widthOf(longer) <= WIDTH) lines[lines.length - 1] = longer;
    else lines.push(indent + word);
  }
  return lines.map((line) => line.trimEnd());
}

const widthOf = (text: string): number => withoutColour(text).length;

/** Rows in aligned columns. `align` has an `l` or an `r` for each column. A last column of text is wrapped. */
export function table(
  align: string,
  rows: readonly (readonly (string | number)[])[],
  margin = '  ',
): string[] {
  const cells = rows.map((row) => row.map(String));
  const widths = [...align].map((_, column) =>
    cells.reduce((max, row) => Math.max(max, widthOf(row[column])), 0),
  );
  const pad = (cell: string, column: number): string => {
    const padding = ' '.repeat(widths[column] - widthOf(cell));
    return align[column] === 'r' ? padding + cell : cell + padding;
  };
  return cells.flatMap((row) => {
    if (align.endsWith('r')) return margin + row.map(pad).join('  ');
    const lead = `${margin}${row.slice(0, -1).map(pad).join('  ')}  `;
    return wrap(row[row.length - 1], lead, ' '.repeat(Math.min(widthOf(lead), WIDTH - NARROWEST_COLUMN)));
  });
}

/** The blocks that are not empty, with a blank line between each two. */
export const spaced = (blocks: readonly (readonly string[])[]): string[] =>
  blocks
    .filter((block) => block.length > 0)
    .flatMap((block, index) => (index === 0 ? block : ['', ...block]));
