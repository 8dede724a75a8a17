/** Explanations of what the four pool managers do, made from the events that they report. */
import { type FreeList, freeLists } from '../../pool/free-list.js';
import { MemorySpace } from '../../pool/memory-space.js';
import { ResourceMap } from '../../pool/resource-map.js';
import { CityStore } from '../../records/city-store.js';
import { type HashTable, hashTables } from '../../records/hash-table.js';
import { type NameKind, SongDatabase } from '../../records/song-database.js';
import type { Line } from '../../syntax.js';
import { clipped } from './clipped.js';
import { CITIES, type Notation, resourceMapNotation, SONGS, SPACE } from './notation.js';
import { PoolNarrator } from './pool-narrator.js';
import { TableNarrator } from './table-narrator.js';

export type Manager = CityStore | SongDatabase | ResourceMap | MemorySpace;

const LONGEST_COMMAND = 100;

/**
 * Listens to a manager from now on, and tells what each command did to it.
 *
 *     const explainer = new Explainer(database);
 *     database.remove('song', 'Blue');
 *     explainer.explain({ number: 7, text: 'remove song Blue' });
 */
export class Explainer {
  readonly #list: FreeList;
  readonly #notation: Notation;
  #sentences: string[] = [];
  readonly #say = (sentence: string): void => {
    this.#sentences.push(sentence);
  };
  #poolNarrator: PoolNarrator;

  constructor(manager: Manager) {
    this.#list = freeLists.get('pool' in manager ? manager.pool : manager) as FreeList;
    this.#notation = notationOf(manager);
    this.#poolNarrator = this.#newPoolNarrator();
    this.#list.listener = (event) => this.#poolNarrator.hear(event);
    if (manager instanceof SongDatabase) this.#listenToTables(manager);
  }

  /** The command's line, and under it all that has happened since the last call. */
  explain({ number, text }: Line): string[] {
    if (this.#sentences.length === 0) this.#say('Nothing changes.');
    this.#poolNarrator.finish();
    const sentences = this.#sentences;
    this.#sentences = [];
    this.#poolNarrator = this.#newPoolNarrator();
    return [
      `line ${number}: ${clipped(text, LONGEST_COMMAND)}`,
      ...sentences.map((sentence) => `  ${sentence}`),
    ];
  }

  #newPoolNarrator(): PoolNarrator {
    return new PoolNarrator(this.#list, this.#notation, this.#say);
  }

  #listenToTables(database: SongDatabase): void {
    const tables = hashTables.get(database) as Record<NameKind, HashTable>;
    for (const kind of ['artist', 'song'] as const) {
      const narrator = new TableNarrator(kind, database.pool, this.#say);
      tables[kind].listener = (event) => narrator.hear(event);
    }
  }
}

function notationOf(manager: Manager): Notation {
  if (manager instanceof ResourceMap) return resourceMapNotation(manager.size);
  if (manager instanceof MemorySpace) return SPACE;
  return manager instanceof CityStore ? CITIES : SONGS;
}
