/**
 * The rules of the pool, with the choice among equal blocks left to the caller. A pool is a value that never changes,
 * so that the grader can hold several at once, and can try a command without carrying it out.
 */
import { encodeName } from '../../records/names.js';
import type { NameKind } from '../../records/song-database.js';

const LENGTH_BYTES = 2;

export interface Block {
  readonly address: number;
  readonly length: number;
}

export interface Pool {
  readonly size: number;
  /** In address order. */
  readonly free: readonly Block[];
}

/** Where a record may go. */
export interface Candidates {
  /** The pool, after it has grown if it had to. */
  readonly pool: Pool;
  /** Its size after each step that it grew by. */
  readonly sizes: readonly number[];
  /** The smallest blocks that are large enough. With more than one, there is a tie. */
  readonly blocks: readonly Block[];
}

export const blockEnd = ({ address, length }: Block): number => address + length;

const ASCII = /^[ -~]*$/;

export const nameBytes = (name: string): number => (ASCII.test(name) ? name.length : encodeName(name).length);

export const recordLength = (name: string): number => LENGTH_BYTES + nameBytes(name);

/** An artist and a song of one name are two records. */
export const recordKey = (kind: NameKind, name: string): string => `${kind} ${name}`;

export const newPool = (size: number): Pool => ({ size, free: [{ address: 0, length: size }] });

export function bestFit(pool: Pool, length: number, blockSize: number): Candidates {
  const sizes: number[] = [];
  let grown = pool;
  while (!grown.free.some((block) => block.length >= length)) {
    const { size, free } = grown;
    grown = afterFreeing({ size: size + blockSize, free }, { address: size, length: blockSize });
    sizes.push(grown.size);
  }
  const fitting = grown.free.filter((block) => block.length >= length);
  const least = fitting.reduce((min, block) => Math.min(min, block.length), Infinity);
  return { pool: grown, sizes, blocks: fitting.filter((block) => block.length === least) };
}

/** Cuts `length` from the low end of one of the pool's free blocks. */
export function afterTaking({ size, free }: Pool, block: Block, length: number): Pool {
  const rest =
    block.length === length ? [] : [{ address: block.address + length, length: block.length - length }];
  return { size, free: free.toSpliced(free.indexOf(block), 1, ...rest) };
}

/** The free blocks that touch a block which is in use. */
export const freeNeighbours = ({ free }: Pool, block: Block): { before?: Block; after?: Block } => ({
  before: free.find((other) => blockEnd(other) === block.address),
  after: free.find((other) => other.address === blockEnd(block)),
});

export function afterFreeing(pool: Pool, block: Block): Pool {
  const { before = block, after = block } = freeNeighbours(pool, block);
  const merged = { address: before.address, length: blockEnd(after) - before.address };
  const lower = pool.free.filter(({ address }) => address < merged.address);
  const higher = pool.free.filter(({ address }) => address >= blockEnd(merged));
  return { size: pool.size, free: lower.concat(merged, higher) };
}
