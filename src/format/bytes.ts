/** Null stands for no file. */
export function isSameBytes(a: Uint8Array | null, b: Uint8Array | null): boolean {
  if (a === null || b === null) return a === b;
  if (a.length !== b.length) return false;
  let offset = 0;
  while (offset < a.length && a[offset] === b[offset]) offset++;
  return offset === a.length;
}
