/** Follows a program's output through a run, allowing each choice that the assignment leaves open. */
import type { NameKind } from '../../records/song-database.js';
import { renderNameRemoval } from '../../render/records.js';
import type { Tie } from '../model/model.js';
import { Table } from '../model/table.js';
import type { FileCommand, Run } from '../run.js';
import { formOf, isSameLine, PrintedLines, squeezed } from './output.js';
import { type OwnWay, readOwnWay } from './own-way.js';
import { type Possibility, PossiblePools, type Stored, type TieRule } from './possible-pools.js';
import { blocksLine, growthLines, insertionLines, tableLines } from './right-lines.js';

/** A choice that is allowed, and is not ours. */
export type OpenChoice =
  | { readonly about: 'tie' }
  | { readonly about: 'no free block'; readonly printed: string | undefined; readonly ours: string }
  | { readonly about: 'no free slot'; readonly isAdded: boolean };

/** The first place at which the output is not right. */
export interface Mismatch {
  readonly step: number;
  /** Undefined if the output should have ended. */
  readonly right: string | undefined;
  /** The index of the line that was found. It is past the last if the output has ended. */
  readonly position: number;
}

/** What the output shows of the program's state, as far as the difference. */
export interface History {
  readonly ties: readonly Tie[];
  /** The step of the first tie that the output does not settle. `ties` has the lowest address that it may be. */
  readonly openTie?: number;
  /** The first step at which it met a path with no free slot, and did not do as we do. */
  readonly ownWayAt?: number;
}

export interface Followed {
  readonly difference?: Mismatch;
  readonly history: History;
  readonly choices: readonly OpenChoice[];
}

export const follow = (run: Run, output: PrintedLines, tieRule: TieRule): Followed =>
  new Follower(run, output, tieRule).follow();

/** The line that should come next and does not, or undefined if all is well. */
type Lacking = string | undefined;

const ONE_EMPTY_BLOCK = /^\(-?\d+,0\)$/;

class Follower {
  readonly #run: Run;
  readonly #output: PrintedLines;
  readonly #pools: PossiblePools;
  readonly #tables: Record<NameKind, Table>;
  /** The tables in which the program has put a name in a way of its own. We know their names, but not their slots. */
  readonly #unknownSlots = new Set<NameKind>();
  readonly #choices = new Map<OpenChoice['about'], OpenChoice>();
  #step = 0;
  #ownWayAt: number | undefined;
  #refusedAt: number | undefined;

  constructor(run: Run, output: PrintedLines, tieRule: TieRule) {
    this.#run = run;
    this.#output = output;
    this.#pools = new PossiblePools(run.blockSize, tieRule);
    this.#tables = { artist: new Table(run.hashSize), song: new Table(run.hashSize) };
  }

  follow(): Followed {
    let right: Lacking;
    for (const [step, command] of this.#run.commands.entries()) {
      this.#step = step;
      right = this.#command(command);
      if (right !== undefined) break;
    }
    const isRight = right === undefined && this.#output.peek() === undefined;
    const [{ ties }] = this.#pools.all;
    if (ties.some(({ isLowest }) => !isLowest)) this.#note({ about: 'tie' });
    return {
      difference: isRight ? undefined : { step: this.#step, right, position: this.#output.position },
      history: { ties, openTie: this.#pools.openTie, ownWayAt: this.#ownWayAt },
      choices: [...this.#choices.values()],
    };
  }

  #command(command: FileCommand): Lacking {
    switch (command.verb) {
      case 'insert':
        return this.#insert('artist', command.artist) ?? this.#insertSong(command.song);
      case 'remove':
        return this.#remove(command.kind, command.name);
      case 'print':
        return command.what === 'blocks' ? this.#printBlocks() : this.#printNames(command.what);
    }
  }

  #expect(right: readonly string[]): Lacking {
    const matched = this.#output.matching(right);
    this.#output.position += matched;
    return right[matched];
  }

  /** Keeps the possibilities whose lines come next. If none has, those that match for longest tell what is lacking. */
  #expectOneOf<P extends Possibility>(
    possibilities: readonly P[],
    linesOf: (possibility: P) => string[],
  ): Lacking {
    const matched = possibilities.map((possibility) => this.#output.matching(linesOf(possibility)));
    const most = matched.reduce((max, count) => Math.max(max, count));
    const nearest = possibilities.filter((_, index) => matched[index] === most);
    this.#pools.keep(nearest);
    return this.#expect(linesOf(nearest[0]));
  }

  /** A program that has refused the artist may give up the whole command. */
  #insertSong(name: string): Lacking {
    if (this.#refusedAt !== this.#step) return this.#insert('song', name);
    const answer = this.#output.peek(this.#output.upcoming('doubling', 'growth').length);
    const isAnswered = [true, false].some((added) =>
      isSameLine(insertionLines('song', name, { added })[0], answer),
    );
    return isAnswered ? this.#insert('song', name) : undefined;
  }

  #insert(kind: NameKind, name: string): Lacking {
    if (this.#tables[kind].has(name)) return this.#expect(insertionLines(kind, name, { added: false }));
    const { table, slot, doublings, situations } = this.#tables[kind].placement(name);
    const ways = this.#pools.withRecord(this.#step, kind, name);
    const linesOf = ({ sizes }: Stored): string[] =>
      insertionLines(kind, name, { doublings, poolSizes: sizes });
    const isOpen = this.#unknownSlots.has(kind) || situations.includes('no free slot');
    const isOwnWay =
      isOpen && !this.#output.hasBrokenOff && !ways.some((way) => this.#output.hasNext(linesOf(way)));
    const ownWay = isOwnWay ? readOwnWay(this.#output, kind, name) : undefined;
    if (ownWay?.outcome !== 'refused') {
      table.put(name, slot);
      this.#tables[kind] = table;
    }
    return ownWay === undefined ? this.#expectOneOf(ways, linesOf) : this.#allow(ownWay, kind, name, ways);
  }

  #allow(
    { outcome, lineCount, growth, hasDoubled }: OwnWay,
    kind: NameKind,
    name: string,
    ways: Stored[],
  ): Lacking {
    this.#ownWayAt ??= this.#step;
    const grown = ways.filter(
      ({ sizes }) => sizes.length === growth.length && new PrintedLines(growth).hasNext(growthLines(sizes)),
    );
    // A program that refuses the name may have taken space for it first, and may have freed that again.
    const afterRefusal = (): Possibility[] => [
      ...(growth.length === 0 ? this.#pools.all : []),
      ...grown.map((way) => this.#pools.withoutRecord(way, kind, name)),
      ...grown.map((way) => this.#pools.withLostRecord(way, kind, name)),
    ];
    const possible = outcome === 'added' ? grown : afterRefusal();
    if (outcome === 'false answer' || possible.length === 0) {
      this.#output.skip('foreign', 'doubling');
      return this.#expect(insertionLines(kind, name, { poolSizes: ways[0].sizes }));
    }
    this.#pools.keep(possible);
    this.#output.position += lineCount;
    if (outcome === 'refused') this.#refusedAt = this.#step;
    if (outcome === 'added' || hasDoubled) this.#unknownSlots.add(kind);
    this.#note({ about: 'no free slot', isAdded: outcome === 'added' });
    return undefined;
  }

  #remove(kind: NameKind, name: string): Lacking {
    const isThere = this.#tables[kind].has(name);
    if (isThere) {
      this.#tables[kind].remove(name);
      this.#pools.keep(this.#pools.all.map((each) => this.#pools.withoutRecord(each, kind, name)));
    }
    return this.#expect([renderNameRemoval(kind, name, isThere)]);
  }

  #printNames(kind: NameKind): Lacking {
    const lines = tableLines(kind, this.#tables[kind]);
    if (!this.#unknownSlots.has(kind)) return this.#expect(lines);

    const withoutSlot = (line: string): string => line.slice(0, line.lastIndexOf('|') + 1);
    const unlisted = lines.slice(0, -1).map(withoutSlot);
    const keys = unlisted.map(squeezed);
    for (const line of this.#output.upcoming('entry')) {
      const index = keys.indexOf(squeezed(withoutSlot(line)));
      if (index < 0) break;
      unlisted.splice(index, 1);
      keys.splice(index, 1);
      this.#output.position++;
    }
    return unlisted.length > 0 ? `${unlisted[0]} (any slot)` : this.#expect(lines.slice(-1));
  }

  #printBlocks(): Lacking {
    const linesOf = ({ pool }: Possibility): string[] => [blocksLine(pool)];
    const full = this.#pools.all.filter(({ pool }) => pool.free.length === 0);
    const line = this.#output.peek();
    const form = line === undefined ? undefined : formOf(line);
    const showsSpace = form === 'blocks' && !ONE_EMPTY_BLOCK.test(squeezed(line as string));
    if (full.length === 0 || showsSpace || this.#output.hasBrokenOff)
      return this.#expectOneOf(this.#pools.all, linesOf);

    this.#pools.keep(full);
    const printed = form === 'blocks' || form === 'foreign' ? line : undefined;
    if (printed !== undefined) this.#output.position++;
    const [ours] = linesOf(full[0]);
    if (!isSameLine(ours, printed)) this.#note({ about: 'no free block', printed, ours });
    return undefined;
  }

  #note(choice: OpenChoice): void {
    if (!this.#choices.has(choice.about)) this.#choices.set(choice.about, choice);
  }
}
