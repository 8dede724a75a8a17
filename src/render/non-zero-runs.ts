/** Runs that are closer than this are given as one. */
const GAP = 16;

/** The stretches in which `bytes` is not zero. Most of a map usually is. */
export function nonZeroRuns(bytes: Uint8Array): [offset: number, run: Uint8Array][] {
  const bounds: [start: number, end: number][] = [];
  bytes.forEach((byte, offset) => {
    if (byte === 0) return;
    const last = bounds.at(-1);
    if (last !== undefined && offset - last[1] < GAP) last[1] = offset + 1;
    else bounds.push([offset, offset + 1]);
  });
  return bounds.map(([start, end]) => [start, bytes.subarray(start, end)]);
}
