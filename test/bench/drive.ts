/** Runs steps on a heap, and counts the requests that fail. A slot with no allocation holds 0. */
export function drive(heap, addresses, steps) {
  let failed = 0;
  for (let i = 0; i < steps.length; i += 2) {
    const slot = steps[i];
    const size = steps[i + 1];
    if (size > 0) {
      addresses[slot] = heap.malloc(size) ?? 0;
      if (addresses[slot] === 0) failed++;
    } else if (addresses[slot] !== 0) {
      heap.free(addresses[slot]);
      addresses[slot] = 0;
    }
  }
  return failed;
}
