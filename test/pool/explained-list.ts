import { expect } from 'vitest';

export const some = (count, noun) => `${count} ${noun}${count === 1 ? '' : 's'}`;

/** A free list as a plain array of [address, length], which says what an explanation should, by looking at every block. */
export class ExplainedList {
  said = [];

  constructor(size, { fit, merge, block, separator, address = String, amount = (n) => some(n, 'byte') }) {
    Object.assign(this, { fit, merge, block, separator, address, amount });
    this.blocks = [[0, size]];
    this.before = [...this.blocks];
  }

  take(length) {
    const { block, amount } = this;
    const fitting = this.blocks.filter(([, size]) => size >= length);
    if (fitting.length === 0) {
      const largest = Math.max(0, ...this.blocks.map(([, size]) => size));
      this.said.push(
        largest === 0
          ? `There is no free block to give ${amount(length)}.`
          : `No free block has ${amount(length)}; the largest has ${amount(largest)}.`,
      );
      return null;
    }
    const [chosen, next] = this.fit === 'Best' ? fitting.toSorted((a, b) => a[1] - b[1]) : fitting;
    const index = this.blocks.indexOf(chosen);
    let why = 'the smallest block that is large enough';
    if (this.fit === 'First')
      why = index === 0 ? 'the first in the list' : 'since each block before it is too small';
    if (fitting.length === 1) why = 'the only block that is large enough';
    this.said.push(`${this.fit} fit chooses ${block(chosen)}, ${why}.`);
    if (this.fit === 'Best' && next?.[1] === chosen[1])
      this.said.push(`It ties with ${block(next)}, and a tie goes to the lowest address.`);

    const rest = [chosen[0] + length, chosen[1] - length];
    const outcome = rest[1] === 0 ? 'is an exact fit, so the block leaves the list' : `leaves ${block(rest)}`;
    this.said.push(`Taking ${amount(length)} at ${this.address(chosen[0])} ${outcome}.`);
    this.blocks.splice(index, 1, ...(rest[1] === 0 ? [] : [rest]));
    return chosen[0];
  }

  free(freed) {
    this.said.push(
      `Freeing ${this.amount(freed[1])} at ${this.address(freed[0])} gives the block ${this.block(freed)}.`,
    );
    this.add(freed);
  }

  add(added) {
    if (!this.merge) {
      this.blocks.push(added);
      this.said.push('It goes to the end of the list, and nothing merges until a defrag.');
      return;
    }
    const before = this.blocks.find(([start, length]) => start + length === added[0]);
    const after = this.blocks.find(([start]) => start === added[0] + added[1]);
    const merged = [(before ?? added)[0], added[1] + (before?.[1] ?? 0) + (after?.[1] ?? 0)];
    this.blocks = [...this.blocks.filter((b) => b !== before && b !== after), merged].sort(
      (a, b) => a[0] - b[0],
    );
    const sides = [];
    if (before) sides.push(`${this.block(before)} before it`);
    if (after) sides.push(`${this.block(after)} after it`);
    this.said.push(
      sides.length === 0
        ? 'It has no free neighbour to merge with.'
        : `It merges with ${sides.join(' and ')}, into ${this.block(merged)}.`,
    );
  }

  /** Holds one command's explanation against what the model has said since the last. */
  expectTold(lines) {
    const sentences = lines.slice(1).map((line) => line.slice(2));
    expect(sentences.slice(0, -1)).toEqual(this.said.length === 0 ? ['Nothing changes.'] : this.said);
    const changed = this.blocks.filter((block) => !this.before.includes(block));
    this.expectList(sentences.at(-1), changed);
  }

  /** A long list must show true runs of blocks, among them all the `changed`, with a gap just where some are left out. */
  expectList(sentence, changed) {
    const whole = this.blocks.map(this.block).join(this.separator);
    const isSame = String(this.blocks) === String(this.before);
    this.said = [];
    this.before = [...this.blocks];
    if (this.blocks.length <= 8) return expect(sentence).toBe(`Free list: ${whole || 'empty'}`);

    const [heading, shown] = sentence.split(': ');
    expect(heading).toBe(`Free list of ${this.blocks.length} blocks`);
    if (shown === 'unchanged') return expect(isSame).toBe(true);
    const parts = this.blocks.map(this.block).map((text) => (shown.includes(text) ? text : '...'));
    expect(shown).toBe(
      parts.filter((text, i) => text !== '...' || parts[i - 1] !== '...').join(this.separator),
    );
    expect(parts.filter((text) => text !== '...').length).toBeLessThanOrEqual(9);
    for (const block of changed) expect(shown).toContain(this.block(block));
  }
}

/** Fails unless each pattern matches some line, so that a run cannot pass by avoiding a case. */
export function expectCases(lines, patterns) {
  expect(patterns.filter((pattern) => !lines.some((line) => pattern.test(line)))).toEqual([]);
}
