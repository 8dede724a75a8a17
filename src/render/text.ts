/** Control characters, line separators, and the marks that reorder text. `\p{Cc}` would load Unicode's tables at every start. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: they are what it looks for
const UNSAFE = /[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

export const hex = (value: number, digits: number): string => value.toString(16).padStart(digits, '0');

const escaped = (character: string): string => `\\u${hex(character.charCodeAt(0), 4)}`;

/** One line of text that cannot steer a terminal. */
export const printable = (text: string): string =>
  text.search(UNSAFE) < 0 ? text : text.replace(UNSAFE, escaped);

/** One line of JSON that cannot steer a terminal. */
export const json = (value: unknown): string => printable(JSON.stringify(value));

export const baseName = (path: string): string => path.replace(/^.*[/\\](?=.)/s, '');

export const percent = (ratio: number): string => `${(ratio * 100).toFixed(1)}%`;

/** Rows in aligned columns. `align` has an `l` or an `r` for each column. */
export function table(align: string, rows: readonly (readonly (string | number)[])[]): string[] {
  const cells = rows.map((row) => row.map(String));
  const widths = [...align].map((_, column) =>
    cells.reduce((max, row) => Math.max(max, row[column].length), 0),
  );
  const pad = (cell: string, column: number): string =>
    align[column] === 'r' ? cell.padStart(widths[column]) : cell.padEnd(widths[column]);
  return cells.map((row) => `  ${row.map(pad).join('  ')}`.trimEnd());
}
