/** The output of the city and song commands, in the assignments' wording. */
import type { MemManager } from '../pool/mem-manager.js';
import { MemoryBlock } from '../pool/memory-block.js';
import type { CityInsertion, CityRecord, CityStore } from '../records/city-store.js';
import type { NameEntry, NameInsertion, NameKind } from '../records/song-database.js';
import { counted } from '../syntax.js';
import { printable } from './text.js';

const city = ({ number, handle, x, y, name }: CityRecord): string =>
  `record ${number} at ${handle}: (${x}, ${y}) ${printable(name)}`;

export const cityBlock = ({ baseAddress, end, length }: MemoryBlock): string =>
  `[${baseAddress}, ${end - 1}] (${counted(length, 'byte')})`;

export const songBlock = ({ baseAddress, length }: MemoryBlock): string => `(${baseAddress},${length})`;
export const SONG_BLOCK_SEPARATOR = ' -> ';

const noRecord = (number: number): string => `No record ${number}`;

export const renderCityLookup = (number: number, record: CityRecord | null): string =>
  record === null ? noRecord(number) : `Found ${city(record)}`;

export const renderCityRemoval = (number: number, record: CityRecord | null): string =>
  record === null ? noRecord(number) : `Removed ${city(record)}`;

export const renderOutOfRange = (number: number, store: CityStore): string =>
  `Error: record number ${number} is outside 0 to ${store.capacity - 1}`;

export function renderCityInsertion(number: number, { removed, inserted, size }: CityInsertion): string[] {
  const outcome =
    inserted === null ? `No room for record ${number}: ${size} bytes needed` : `Inserted ${city(inserted)}`;
  return removed === null ? [outcome] : [renderCityRemoval(number, removed), outcome];
}

export function renderCities(store: CityStore): string[] {
  return [
    'Records:',
    ...store.records().map((record) => `  ${city(record)}`),
    'Free blocks:',
    ...store.pool.dump().map((block) => `  ${cityBlock(block)}`),
  ];
}

export function renderNameInsertions(insertions: readonly NameInsertion[]): string[] {
  const lines: string[] = [];
  for (const { kind, name, added, doublings, poolSizes } of insertions) {
    for (let i = 0; i < doublings; i++)
      lines.push(`${kind === 'artist' ? 'Artist' : 'Song'} hash table size doubled.`);
    for (const size of poolSizes) lines.push(`Memory pool expanded to be ${size} bytes.`);
    lines.push(
      `|${printable(name)}| ${added ? 'is added to' : 'duplicates a record already in'} the ${kind} database.`,
    );
  }
  return lines;
}

export const renderNameRemoval = (kind: NameKind, name: string, removed: boolean): string =>
  `|${printable(name)}| ${removed ? 'is removed from' : 'does not exist in'} the ${kind} database.`;

/** What a list of names needs of a `SongDatabase`. */
interface Names {
  entries(kind: NameKind): Iterable<Pick<NameEntry, 'name' | 'slot'>>;
  count(kind: NameKind): number;
}

export function* renderNames(database: Names, kind: NameKind): Generator<string> {
  for (const { name, slot } of database.entries(kind)) yield `|${printable(name)}| ${slot}`;
  yield `total ${kind}s: ${database.count(kind)}`;
}

export function renderBlocks(pool: Pick<MemManager, 'size' | 'dump'>): string {
  const blocks = pool.dump();
  if (blocks.length === 0) blocks.push(new MemoryBlock(pool.size, 0));
  return blocks.map(songBlock).join(SONG_BLOCK_SEPARATOR);
}
