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

/** A bad argument as a message shows it, so that neither "8" nor 8n passes for the number. It takes any value. */
export function shown(value: unknown): string {
  if (typeof value === 'string') return `"${value}"`;
  if (typeof value === 'bigint') return `${value}n`;
  if (Object(value) !== value) return String(value);
  const kind = Object.prototype.toString.call(value).slice('[object '.length, -1);
  return `${/^[AEIO]/.test(kind) ? 'an' : 'a'} ${kind}`;
}

/** Throws unless `holds`. The message reads: `what` must be `kind`, not `value`. */
export function requireThat(holds: boolean, what: string, kind: string, value: unknown): void {
  if (!holds) throw new InvalidArgumentError(`${what} must be ${kind}, not ${shown(value)}`);
}

export function requireObject(what: string, value: unknown): void {
  requireThat(typeof value === 'object' && value !== null, what, 'an object', value);
}

/** Not `instanceof Uint8Array`, which fails for an array from another realm, as under Jest. */
export const isBytes = (value: Uint8Array): boolean =>
  ArrayBuffer.isView(value) && value.BYTES_PER_ELEMENT === 1;

/** Whether an array's buffer was transferred away. Node 20 tells only by throwing. */
export function isDetached(bytes: Uint8Array): boolean {
  try {
    bytes.at(0);
    return false;
  } catch {
    return true;
  }
}

/** Throws unless `value` is an integer from `min` to `max`. */
export function requireInteger(what: string, value: number, min: number, max: number): void {
  if (!Number.isInteger(value) || value < min || value > max) {
    throw new InvalidArgumentError(
      `${what} must be a whole number from ${min} to ${max}, not ${shown(value)}`,
    );
  }
}
