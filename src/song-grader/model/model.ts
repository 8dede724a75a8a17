/** A song database that tells which situations a command would meet, before it is carried out. */
import type { NameKind } from '../../records/song-database.js';
import type { FileCommand, Run } from '../run.js';
import type { SongSituation } from '../runs/situations.js';
import {
  afterFreeing,
  afterTaking,
  type Block,
  bestFit,
  blockEnd,
  type Candidates,
  freeNeighbours,
  nameBytes,
  newPool,
  type Pool,
  recordKey,
  recordLength,
} from './pool.js';
import { Table } from './table.js';

/** No line of output is longer than this, apart from its name, and nor is a block in a list. */
const MOST_BYTES_PER_LINE = 60;

/** A tie in best fit, and the block that was taken. */
export interface Tie {
  readonly step: number;
  readonly kind: NameKind;
  readonly address: number;
  readonly isLowest: boolean;
}

/** What a command would do. It holds only until another is carried out. */
export interface Preview {
  readonly situations: readonly SongSituation[];
  /** No right output is longer. */
  readonly outputBytes: number;
  readonly carryOut: () => void;
}

export class Model {
  pool: Pool;
  readonly tables: Record<NameKind, Table>;
  readonly #blockSize: number;
  readonly #records = new Map<string, Block>();
  #nameBytes = 0;

  constructor({ hashSize, blockSize }: Omit<Run, 'commands'>) {
    this.pool = newPool(blockSize);
    this.tables = { artist: new Table(hashSize), song: new Table(hashSize) };
    this.#blockSize = blockSize;
  }

  /** A tie goes as `ties` has it, and otherwise to the lowest address. */
  preview(command: FileCommand, ties: readonly Tie[] = []): Preview {
    if (command.verb === 'print') return this.#print(command.what);
    if (command.verb === 'remove') return this.#remove(command.kind, command.name);
    const artist = this.#insert('artist', command.artist, this.pool, ties);
    const song = this.#insert('song', command.song, artist.pool, ties);
    return {
      situations: [
        ...artist.situations,
        ...song.situations,
        ...when(command.artist === command.song, 'name of an artist and a song'),
      ],
      outputBytes: artist.outputBytes + song.outputBytes,
      carryOut() {
        artist.carryOut();
        song.carryOut();
      },
    };
  }

  #lookUp(kind: NameKind, name: string): SongSituation[] {
    const bytes = nameBytes(name);
    return [
      ...when(name.includes(' '), 'name of several words'),
      ...when(name.includes('  '), 'name with two spaces in a row'),
      ...when(/[^a-z ]/i.test(name), 'name with other than letters'),
      ...when(/insert|remove|print|artist|song|blocks/i.test(name), 'name with a keyword'),
      ...when(this.tables[kind === 'artist' ? 'song' : 'artist'].has(name), 'name of an artist and a song'),
      ...when(bytes > name.length, 'name outside ASCII'),
      ...when(bytes > 127, 'name over 127 bytes'),
      ...when(bytes > 255, 'name over 255 bytes'),
      ...this.tables[kind].search(name),
    ];
  }

  #print(what: NameKind | 'blocks'): Preview {
    if (what === 'blocks') {
      const { length } = this.pool.free;
      return changingNothing(['list of blocks', ...when(length === 0, 'list of no blocks')], length + 1);
    }
    const { count } = this.tables[what];
    const situations: SongSituation[] = ['list of names', ...when(count === 0, 'list of no names')];
    return changingNothing(situations, count + 1, this.#nameBytes);
  }

  #remove(kind: NameKind, name: string): Preview {
    const table = this.tables[kind];
    const situations = this.#lookUp(kind, name);
    const record = this.#records.get(recordKey(kind, name));
    if (record === undefined) return changingNothing(['absent name', ...situations], 1, nameBytes(name));
    return {
      situations: ['removal', ...situations, ...ofRelease(this.pool, record)],
      outputBytes: MOST_BYTES_PER_LINE + record.length,
      carryOut: () => {
        table.remove(name);
        this.pool = afterFreeing(this.pool, record);
        this.#records.delete(recordKey(kind, name));
        this.#nameBytes -= record.length;
      },
    };
  }

  /** The song's record goes into the pool that the artist's leaves, so the pool is handed in and out. */
  #insert(kind: NameKind, name: string, pool: Pool, ties: readonly Tie[]): Preview & { pool: Pool } {
    const table = this.tables[kind];
    const situations = this.#lookUp(kind, name);
    if (table.has(name)) {
      situations.push(
        'duplicate',
        ...when(table.isHalfFull, 'duplicate in a half-full table'),
        ...when(situations.includes('name behind a tombstone'), 'duplicate behind a tombstone'),
      );
      return { ...changingNothing(situations, 1, nameBytes(name)), pool };
    }
    if (situations.includes('name outside ASCII')) situations.push('record outside ASCII');
    const [placement, length] = [table.placement(name), recordLength(name)];
    const fit = bestFit(pool, length, this.#blockSize);
    const taken = ties.find((tie) => tie.kind === kind)?.address;
    const block = fit.blocks.find(({ address }) => address === taken) ?? fit.blocks[0];
    const after = afterTaking(fit.pool, block, length);
    return {
      situations: [...situations, ...placement.situations, ...ofFit(pool, fit, length)],
      outputBytes: MOST_BYTES_PER_LINE * (1 + placement.doublings + fit.sizes.length) + length,
      pool: after,
      carryOut: () => {
        placement.table.put(name, placement.slot);
        this.tables[kind] = placement.table;
        this.pool = after;
        this.#records.set(recordKey(kind, name), { address: block.address, length });
        this.#nameBytes += length;
      },
    };
  }
}

const when = (holds: boolean, situation: SongSituation): SongSituation[] => (holds ? [situation] : []);

const changingNothing = (situations: SongSituation[], lines: number, bytesOfNames = 0): Preview => ({
  situations,
  outputBytes: MOST_BYTES_PER_LINE * lines + bytesOfNames,
  carryOut() {},
});

function ofRelease(pool: Pool, record: Block): SongSituation[] {
  const { before, after } = freeNeighbours(pool, record);
  return [
    'release',
    ...when(before !== undefined, 'merge with the block before'),
    ...when(after !== undefined, 'merge with the block after'),
    ...when(before !== undefined && after !== undefined, 'merge on both sides'),
    ...when(pool.free.length === 0, 'release in a full pool'),
  ];
}

/** No more than a record's length field, which a program may forget to count. */
const isTiny = (bytes: number): boolean => bytes === 1 || bytes === 2;

function ofFit(before: Pool, { pool, sizes, blocks }: Candidates, length: number): SongSituation[] {
  const fitting = pool.free.filter((block) => block.length >= length);
  const left = blocks[0].length - length;
  const hasFreeTail = before.free.some((block) => blockEnd(block) === before.size);
  // The lengths of the free blocks, and of the tail as it was before the last step of growth.
  const offered = before.free.map((block) => block.length);
  if (sizes.length > 1) offered.push(sizes[sizes.length - 2] - blocks[0].address);
  return [
    ...when(sizes.length > 0, 'growth'),
    ...when(sizes.length > 0 && hasFreeTail, 'growth with a free tail'),
    ...when(
      sizes.length > 0 && !hasFreeTail && before.free.length > 0,
      'growth with a free block that is no tail',
    ),
    ...when(sizes.length > 1, 'growth by several steps'),
    ...when(fitting.length > blocks.length, 'choice of blocks'),
    ...when(fitting[0] !== blocks[0], 'best fit is not the first'),
    ...when(left === 0, 'exact fit'),
    ...when(isTiny(left), 'tiny remainder'),
    ...when(
      offered.some((bytes) => isTiny(length - bytes)),
      'block that is just too small',
    ),
    ...when(blocks.length > 1, 'tie'),
  ];
}
