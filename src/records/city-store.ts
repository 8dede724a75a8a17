import { requireInteger, requireObject } from '../errors.js';
import { type Handle, MemManager } from '../pool/mem-manager.js';
import { cleanName, decodeName, encodeName } from './names.js';

/*
 * A record:  | length | x: int32, big-endian | y: int32, big-endian | name in UTF-8 |
 * The length is one byte, and does not count itself.
 */
const LENGTH_BYTES = 1;
const X_OFFSET = 0;
const Y_OFFSET = 4;
const NAME_OFFSET = 8;
const MAX_NAME_BYTES = 247;

export const MIN_COORDINATE = -(2 ** 31);
export const MAX_COORDINATE = 2 ** 31 - 1;
export const MAX_RECORDS = 10_000_000;

export interface City {
  readonly x: number;
  readonly y: number;
  readonly name: string;
}

/** A city in the store. */
export interface CityRecord extends City {
  readonly number: number;
  readonly handle: Handle;
}

/** What an insert did. */
export interface CityInsertion {
  /** The record that had the number before. It stays removed even if the new one found no room. */
  readonly removed: CityRecord | null;
  /** Null when there was no room. */
  readonly inserted: CityRecord | null;
  /** The bytes that the record takes in the pool. */
  readonly size: number;
}

/** Numbered cities in a pool of fixed size. */
export class CityStore {
  /** Where the records live. Read it, but change it only through this class. */
  readonly pool: MemManager;
  /** Record numbers run from 0 to one less than this. */
  readonly capacity: number;
  readonly #handles = new Map<number, Handle>();

  constructor(poolSize: number, capacity: number) {
    requireInteger('the number of records', capacity, 1, MAX_RECORDS);
    this.pool = new MemManager(poolSize, { lengthBytes: LENGTH_BYTES });
    this.capacity = capacity;
  }

  /** Stores a city under a number, in place of any that had it. A city that is not valid throws and changes nothing. */
  insert(number: number, city: City): CityInsertion {
    const record = encodeCity(city);
    const removed = this.remove(number);
    const handle = this.pool.insert(record);
    if (handle !== null) this.#handles.set(number, handle);
    return { removed, inserted: this.get(number), size: LENGTH_BYTES + record.length };
  }

  get(number: number): CityRecord | null {
    requireInteger('the record number', number, 0, this.capacity - 1);
    const handle = this.#handles.get(number);
    return handle === undefined ? null : { number, handle, ...decodeCity(this.pool.get(handle)) };
  }

  /** Gives the record that it removed, or null if there was none. */
  remove(number: number): CityRecord | null {
    const record = this.get(number);
    if (record !== null) this.pool.remove(record.handle);
    this.#handles.delete(number);
    return record;
  }

  /** Every record, by number. */
  records(): CityRecord[] {
    return [...this.#handles.keys()].sort((a, b) => a - b).map((number) => this.get(number) as CityRecord);
  }
}

function encodeCity(city: City): Uint8Array {
  requireObject('the city', city);
  const { x, y, name } = city;
  requireInteger('x', x, MIN_COORDINATE, MAX_COORDINATE);
  requireInteger('y', y, MIN_COORDINATE, MAX_COORDINATE);
  const nameBytes = encodeName(cleanName('the name', name, MAX_NAME_BYTES));
  const record = new Uint8Array(NAME_OFFSET + nameBytes.length);
  const view = new DataView(record.buffer);
  view.setInt32(X_OFFSET, x);
  view.setInt32(Y_OFFSET, y);
  record.set(nameBytes, NAME_OFFSET);
  return record;
}

function decodeCity(record: Uint8Array): City {
  const view = new DataView(record.buffer, record.byteOffset);
  return {
    x: view.getInt32(X_OFFSET),
    y: view.getInt32(Y_OFFSET),
    name: decodeName(record.subarray(NAME_OFFSET)),
  };
}
