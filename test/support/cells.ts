/** A pool as one flag for each byte: best, first or worst fit with merging, the slow and obvious way. */
export class Cells {
  constructor(size) {
    this.used = Array(size).fill(false);
  }

  /** The free runs, as [address, length]. */
  runs() {
    const runs = [];
    this.used.forEach((used, address) => {
      if (used) return;
      if (this.used[address - 1] === false) runs.at(-1)[1]++;
      else runs.push([address, 1]);
    });
    return runs;
  }

  take(length, fit = 'best') {
    const sign = { first: 0, best: 1, worst: -1 }[fit];
    const [run] = this.runs()
      .filter((run) => run[1] >= length)
      .sort((a, b) => sign * (a[1] - b[1]));
    if (run) this.used.fill(true, run[0], run[0] + length);
    return run ? run[0] : null;
  }

  release(address, length) {
    this.used.fill(false, address, address + length);
  }

  grow(by) {
    this.used.push(...Array(by).fill(false));
  }
}

export const asPairs = (blocks) => Array.from(blocks, ({ baseAddress, length }) => [baseAddress, length]);
