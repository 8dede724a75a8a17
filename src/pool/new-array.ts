import { LimitError } from '../errors.js';

/** Makes a large typed array. If the machine cannot spare it, the error says what it was for. */
export function newArray<Elements>(
  TypedArray: { new (length: number): Elements; readonly BYTES_PER_ELEMENT: number },
  length: number,
  purpose: string,
): Elements {
  try {
    return new TypedArray(length);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    const bytes = length * TypedArray.BYTES_PER_ELEMENT;
    throw new LimitError(`out of memory: this machine cannot spare ${bytes} bytes for ${purpose}`, {
      cause: error,
    });
  }
}
