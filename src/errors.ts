/** The base of every error that this library throws on purpose. Its message is one line, fit to show a user. */
export class MemMapError extends Error {
  override name = 'MemMapError';
}

/** A size, name or setting that makes no sense, such as `malloc(-1)`. */
export class InvalidArgumentError extends MemMapError {
  override name = 'InvalidArgumentError';
}

/** An address or handle that does not belong to a live allocation. */
export class InvalidAddressError extends MemMapError {
  override name = 'InvalidAddressError';
}

/** Input that goes past one of the stated limits. */
export class LimitError extends MemMapError {
  override name = 'LimitError';
}

/** A bad argument as a message shows it, so that the string "8" does not pass for the number. */
export const shown = (value: unknown): string => (typeof value === 'string' ? `"${value}"` : String(value));

/** Not `instanceof Uint8Array`, which fails for an array from another realm, as under Jest. */
export const isBytes = (value: Uint8Array): boolean =>
  ArrayBuffer.isView(value) && value.BYTES_PER_ELEMENT === 1;

/** Throws unless `value` is an integer from `min` to `max`. */
export function requireInteger(what: string, value: number, min: number, max: number): void {
  if (!Number.isInteger(value) || value < min || value > max) {
    throw new InvalidArgumentError(
      `${what} must be a whole number from ${min} to ${max}, not ${shown(value)}`,
    );
  }
}
