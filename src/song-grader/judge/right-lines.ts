/** The model's state, in the words that `memman songs` prints. */
import { MemoryBlock } from '../../pool/memory-block.js';
import type { NameInsertion, NameKind } from '../../records/song-database.js';
import { renderBlocks, renderNameInsertions, renderNames } from '../../render/records.js';
import type { Pool } from '../model/pool.js';
import type { Table } from '../model/table.js';

export const insertionLines = (kind: NameKind, name: string, did: Partial<NameInsertion> = {}): string[] =>
  renderNameInsertions([{ kind, name, added: true, doublings: 0, poolSizes: [], ...did }]);

export const growthLines = (poolSizes: readonly number[]): string[] =>
  insertionLines('artist', '', { poolSizes }).slice(0, -1);

export function tableLines(kind: NameKind, table: Table): string[] {
  const entries = table.entries().map(([name, slot]) => ({ name, slot }));
  return [...renderNames({ entries: () => entries, count: () => table.count }, kind)];
}

export const blocksLine = ({ size, free }: Pool): string =>
  renderBlocks({ size, dump: () => free.map(({ address, length }) => new MemoryBlock(address, length)) });
