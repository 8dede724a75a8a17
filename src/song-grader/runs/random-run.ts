/** A seeded run. It looks at the model as it goes, so that exact fits, ties and collisions are common. */
import type { NameKind } from '../../records/song-database.js';
import { pick, type Random, seededRandom } from '../../search/random.js';
import { Model } from '../model/model.js';
import { recordLength } from '../model/pool.js';
import { commandOf, type FileCommand, type Run } from '../run.js';
import { lookalike, nameOfLength } from './names.js';

const KINDS = ['artist', 'song'] as const;
const TRIES_TO_COLLIDE = 40;

export interface Recipe {
  readonly hashSize: number;
  readonly blockSize: number;
  /** The run mostly inserts or mostly removes, until its tables together hold each of these numbers of names in turn. */
  readonly tides: readonly number[];
  /** A name's length is drawn from 1 up to one of these. */
  readonly longest: readonly number[];
  /** For each list, one in how many changes it follows. A list that is left out is never printed. */
  readonly printEvery: { readonly blocks?: number; readonly names?: number };
}

export function randomRun(recipe: Recipe, seed: number): Run {
  const { hashSize, blockSize, tides, printEvery } = recipe;
  const [model, random, commands] = [new Model(recipe), seededRandom(seed), [] as FileCommand[]];
  const names = new NameChooser(recipe, model, random);
  const add = (text: string): void => {
    const command = commandOf(text);
    const { situations, carryOut } = model.preview(command);
    // A program may go its own way there, after which less can be judged. So that has runs of its own.
    if (situations.includes('no free slot')) return;
    carryOut();
    commands.push(command);
  };
  const print = (isDue: (every: number) => boolean): void => {
    if (printEvery.blocks !== undefined && isDue(printEvery.blocks)) add('print blocks');
    for (const kind of KINDS)
      if (printEvery.names !== undefined && isDue(printEvery.names)) add(`print ${kind}`);
  };
  const count = (): number => model.tables.artist.count + model.tables.song.count;

  for (const tide of tides) {
    const isRising = count() < tide;
    while (isRising ? count() < tide : count() > tide) {
      const kind = pick(random, KINDS);
      if (random(10) < (isRising ? 6 : 2))
        add(`insert ${names.toInsert('artist')}<SEP>${names.toInsert('song')}`);
      else add(`remove ${kind} ${names.toRemove(kind)}`);
      print((every) => random(every) === 0);
    }
  }
  print(() => true);
  return { hashSize, blockSize, commands };
}

class NameChooser {
  readonly #longest: readonly number[];
  readonly #model: Model;
  readonly #random: Random;
  /** Every name so far, of either kind, whether or not it is still there. */
  readonly #used: string[] = [];

  constructor({ longest }: Recipe, model: Model, random: Random) {
    this.#longest = longest;
    this.#model = model;
    this.#random = random;
  }

  toInsert(kind: NameKind): string {
    const name = pick(this.#random, [
      () => this.#fresh(),
      () => this.#fresh(),
      () => this.#filling(0),
      () => this.#filling(this.#random(4)),
      () => this.#colliding(kind),
      () => this.#colliding(kind),
      () => lookalike(this.#random, this.#present(kind)),
      () => this.#present(kind),
      () => this.#earlier(),
    ])();
    this.#used.push(name);
    return name;
  }

  toRemove(kind: NameKind): string {
    if (this.#random(5) > 0) return this.#present(kind);
    return pick(this.#random, [
      () => this.#colliding(kind),
      () => lookalike(this.#random, this.#present(kind)),
      () => this.#earlier(),
    ])();
  }

  #fresh(longest = pick(this.#random, this.#longest)): string {
    return nameOfLength(this.#random, 1 + this.#random(longest));
  }

  #earlier(): string {
    return this.#used.length === 0 ? this.#fresh() : pick(this.#random, this.#used);
  }

  #present(kind: NameKind): string {
    const { names } = this.#model.tables[kind];
    return names.length === 0 ? this.#fresh() : pick(this.#random, names);
  }

  /** A name whose record leaves this many bytes of some free block. */
  #filling(left: number): string {
    const lengths = this.#model.pool.free
      .map(({ length }) => length - left - recordLength(''))
      .filter((length) => length >= 1 && length <= Math.max(...this.#longest));
    return lengths.length === 0 ? this.#fresh() : nameOfLength(this.#random, pick(this.#random, lengths));
  }

  /** A name with the home slot of one that is in the table, if one is soon found. */
  #colliding(kind: NameKind): string {
    const table = this.#model.tables[kind];
    const home = table.home(this.#present(kind));
    let name = this.#fresh();
    for (let tries = 1; tries < TRIES_TO_COLLIDE && table.home(name) !== home; tries++)
      name = this.#fresh(Math.min(...this.#longest));
    return name;
  }
}
