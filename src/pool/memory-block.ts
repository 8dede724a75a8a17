import { requireThat } from '../errors.js';

/** A run of memory: where it starts, and how long it is. */
export class MemoryBlock {
  baseAddress: number;
  length: number;

  constructor(baseAddress: number, length: number) {
    requireThat(typeof baseAddress === 'number', 'the base address', 'a number', baseAddress);
    requireThat(typeof length === 'number', 'the length', 'a number', length);
    this.baseAddress = baseAddress;
    this.length = length;
  }

  /** The first address past the block. */
  get end(): number {
    return this.baseAddress + this.length;
  }

  equals(other: MemoryBlock): boolean {
    return this.baseAddress === other?.baseAddress && this.length === other.length;
  }

  toString(): string {
    return `(${this.baseAddress} , ${this.length})`;
  }
}
