import type { Line } from '../syntax.js';

/** The lines that were looked at are held, and the input may be endless. */
const MOST_HELD_CHARACTERS = 250_000;

/**
 * Finds out what a file holds from the first line about which `tell` is sure; null if none near the start is.
 * The lines that it gives back begin with the first again.
 */
export function lookAhead<Kind>(
  lines: Iterable<Line>,
  tell: (text: string) => Kind | null,
): [kind: Kind | null, lines: Iterable<Line>] {
  const rest = lines[Symbol.iterator]();
  const held: Line[] = [];
  let kind: Kind | null = null;
  for (let characters = 0; kind === null && characters < MOST_HELD_CHARACTERS; ) {
    const { done, value } = rest.next();
    if (done) break;
    held.push(value);
    characters += value.text.length;
    kind = tell(value.text);
  }
  return [kind, joined(held, rest)];
}

/** Not a generator, which would add its cost to every line of the file. */
function joined(held: Line[], rest: Iterator<Line>): Iterable<Line> {
  let index = 0;
  const iterator: Iterator<Line> = {
    next: () => (index < held.length ? { done: false, value: held[index++] } : rest.next()),
    return: () => rest.return?.() ?? { done: true, value: undefined },
  };
  return { [Symbol.iterator]: () => iterator };
}
