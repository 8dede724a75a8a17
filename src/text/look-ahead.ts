import { LimitError } from '../errors.js';
import type { Line } from '../syntax.js';

/** In characters. The lines that were looked at are held, and the input may be endless. */
export const MAX_LOOK_AHEAD = 250_000;

/**
 * Finds out what a file holds from the first line that `classify` is sure of; null if it is sure of none.
 * The lines that it gives back begin with the first again.
 * @throws LimitError, with the message from `whyNotFound`, if the file goes on past `MAX_LOOK_AHEAD` with no such line.
 */
export function lookAhead<Kind>(
  lines: Iterable<Line>,
  classify: (text: string) => Kind | null,
  whyNotFound: () => string,
): [kind: Kind | null, lines: Iterable<Line>] {
  const rest = lines[Symbol.iterator]();
  const held: Line[] = [];
  let kind: Kind | null = null;
  for (let characters = 0; kind === null; ) {
    const { done, value } = rest.next();
    if (done) break;
    if (characters >= MAX_LOOK_AHEAD) {
      rest.return?.();
      throw new LimitError(whyNotFound());
    }
    held.push(value);
    characters += value.text.length;
    kind = classify(value.text);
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
