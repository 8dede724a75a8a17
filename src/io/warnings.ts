/** Trouble that a user should hear of, though the call has done its work and must not throw. */

type Listener = (message: string) => void;

let listener: Listener = (message) => process.emitWarning(message, 'MemMapWarning');

export const warn = (message: string): void => listener(message);

/** Sends warnings to `next` instead of Node's `warning` event, until the returned function is called. */
export function divertWarnings(next: Listener): () => void {
  const previous = listener;
  listener = next;
  return () => {
    listener = previous;
  };
}
