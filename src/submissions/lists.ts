/** Counts the names in a list, and puts them into the sentence of a cause or a note. */

const MOST_LISTED = 5;

/** "a", "a and b", "a, b and c". */
export const joinWithAnd = (items: readonly string[]): string =>
  items.length <= 1 ? items.join('') : `${items.slice(0, -1).join(', ')} and ${items.at(-1)}`;

/** The first few names, whole and in quotes, and a count of the rest. */
export function listOf(names: readonly string[]): string {
  const shown = names.slice(0, MOST_LISTED).map((name) => `"${name}"`);
  return joinWithAnd(names.length > shown.length ? [...shown, `${names.length - shown.length} more`] : shown);
}

/** How often each text occurs. */
export function countEach(texts: readonly string[]): Map<string, number> {
  const counts = new Map<string, number>();
  for (const text of texts) counts.set(text, (counts.get(text) ?? 0) + 1);
  return counts;
}
