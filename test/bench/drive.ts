/** Runs steps on a heap, and counts the requests that fail. A slot with no allocation holds 0. */
export function drive(heap, addresses, steps) {
  let failed = 0;
  for (let i = 0; i < steps.length; i += 2) {
    const slot = steps[i];
    const size = steps[i + 1];
    const old = addresses[slot];
    if (size === 0) {
      if (old !== 0) heap.free(old);
      addresses[slot] = 0;
    } else {
      const address = old === 0 ? heap.malloc(size) : heap.realloc(old, size);
      if (address) addresses[slot] = address;
      else failed++;
    }
  }
  return failed;
}
