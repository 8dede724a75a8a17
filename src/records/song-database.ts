import { requireInteger, requireThat } from '../errors.js';
import { isSameBytes } from '../format/bytes.js';
import { type Handle, MAX_POOL_SIZE, MemManager } from '../pool/mem-manager.js';
import { HashTable, hashTables, NO_SLOT } from './hash-table.js';
import { cleanName, decodeName, encodeName } from './names.js';

const MAX_NAME_BYTES = 65535;

/** Which of the two tables. */
export type NameKind = 'artist' | 'song';

/** What inserting one name did. */
export interface NameInsertion {
  readonly kind: NameKind;
  readonly name: string;
  /** False if the table had the name already. */
  readonly added: boolean;
  /** How many times its table doubled first. */
  readonly doublings: number;
  /** The pool's size after each step that it grew by. */
  readonly poolSizes: readonly number[];
}

/** A name in its table. */
export interface NameEntry {
  readonly name: string;
  readonly slot: number;
  readonly handle: Handle;
}

/** Artists' and songs' names in one growing pool, found through two hash tables. Names are trimmed and put in NFC. */
export class SongDatabase {
  /** Where the names live. Read it, but change it only through this class. */
  readonly pool: MemManager;
  readonly #blockSize: number;
  readonly #artists: HashTable;
  readonly #songs: HashTable;
  /** The name that is being stored or looked up. Making a new array for each would take longer than storing it. */
  readonly #scratch = new Uint8Array(MAX_NAME_BYTES);

  constructor(hashSize: number, blockSize: number) {
    requireInteger('the block size', blockSize, 1, MAX_POOL_SIZE);
    this.pool = new MemManager(blockSize, { growBy: blockSize });
    this.#blockSize = blockSize;
    this.#artists = new HashTable(hashSize);
    this.#songs = new HashTable(hashSize);
    hashTables.set(this, { artist: this.#artists, song: this.#songs });
  }

  /** Adds whichever of the two names is new. If either is empty or too long, it throws and adds neither. */
  insert(artist: string, song: string): [artist: NameInsertion, song: NameInsertion] {
    const [artistName, songName] = [clean('artist', artist), clean('song', song)];
    return [this.#add('artist', artistName), this.#add('song', songName)];
  }

  has(kind: NameKind, name: string): boolean {
    return this.#find(this.#table(kind), clean(kind, name)) !== NO_SLOT;
  }

  /** False if there was no such name. */
  remove(kind: NameKind, name: string): boolean {
    const table = this.#table(kind);
    const slot = this.#find(table, clean(kind, name));
    if (slot === NO_SLOT) return false;
    const handle = table.handleAt(slot);
    table.removeAt(slot);
    this.pool.remove(handle);
    return true;
  }

  count(kind: NameKind): number {
    return this.#table(kind).count;
  }

  /** A table's names, in slot order. */
  *entries(kind: NameKind): Generator<NameEntry> {
    const table = this.#table(kind);
    for (const slot of table.slots()) {
      const handle = table.handleAt(slot);
      yield { name: decodeName(this.pool.get(handle)), slot, handle };
    }
  }

  #add(kind: NameKind, name: string): NameInsertion {
    const table = this.#table(kind);
    const hash = table.hashOf(name);
    const record = encodeName(name, this.#scratch);
    if (this.#findRecord(table, hash, record) !== NO_SLOT)
      return { kind, name, added: false, doublings: 0, poolSizes: [] };
    const [slotsBefore, poolBefore] = [table.size, this.pool.size];
    const slot = table.makeRoom(hash);
    table.addAt(slot, hash, this.pool.insert(record) as Handle);
    const poolSizes: number[] = [];
    for (let size = poolBefore + this.#blockSize; size <= this.pool.size; size += this.#blockSize)
      poolSizes.push(size);
    return { kind, name, added: true, doublings: Math.log2(table.size / slotsBefore), poolSizes };
  }

  #find(table: HashTable, name: string): number {
    return this.#findRecord(table, table.hashOf(name), encodeName(name, this.#scratch));
  }

  /** Many names share a hash, and to compare their bytes is quicker than to decode each. */
  #findRecord(table: HashTable, hash: number, record: Uint8Array): number {
    return table.find(hash, (handle) => isSameBytes(this.pool.get(handle), record));
  }

  #table(kind: NameKind): HashTable {
    requireThat(kind === 'artist' || kind === 'song', 'the kind', 'artist or song', kind);
    return kind === 'artist' ? this.#artists : this.#songs;
  }
}

const clean = (kind: NameKind, name: string): string =>
  cleanName(kind === 'artist' ? "the artist's name" : "the song's name", name, MAX_NAME_BYTES);
