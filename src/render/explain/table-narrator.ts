/** The hash tables' part of an explanation. */
import type { Handle, MemManager } from '../../pool/mem-manager.js';
import type { PathSearch, SlotProbe, TableEvent } from '../../records/events.js';
import { decodeName } from '../../records/names.js';
import type { NameKind } from '../../records/song-database.js';
import { counted } from '../../syntax.js';
import { clipped } from './clipped.js';

const LONGEST_NAME = 32;
const MOST_MOVES = 3;

const quoted = (name: string): string => `"${clipped(name, LONGEST_NAME)}"`;

/** Puts the events of one table into sentences. */
export class TableNarrator {
  readonly #kind: NameKind;
  readonly #pool: MemManager;
  readonly #say: (sentence: string) => void;
  /** How many probes of the name's path have been told. The search for a vacant slot does not tell them again. */
  #probesTold = 0;
  /** How many names have moved since the table doubled. */
  #moves = 0;

  constructor(kind: NameKind, pool: MemManager, say: (sentence: string) => void) {
    this.#kind = kind;
    this.#pool = pool;
    this.#say = say;
  }

  hear(event: TableEvent): void {
    switch (event.kind) {
      case 'hash':
        this.#say(`The ${this.#kind} ${quoted(event.name)} hashes to ${event.sum}.`);
        this.#probesTold = 0;
        break;
      case 'find':
        this.#tellFinding(event);
        break;
      case 'place':
        this.#tellPlacing(event);
        break;
      case 'half full':
        this.#say(
          `With ${counted(event.count + 1, 'name')} in ${counted(event.size, 'slot')}, the table would be more than half full.`,
        );
        break;
      case 'double':
        this.#say(`The table doubles to ${event.size} slots.`);
        this.#probesTold = this.#moves = 0;
        break;
      case 'move':
        if (++this.#moves <= MOST_MOVES)
          this.#say(
            `Rehashing takes ${this.#nameAt(event.handle)} from slot ${event.from} to slot ${event.to}.`,
          );
        break;
      case 'stuck':
        this.#tellOtherMoves();
        this.#say(
          `Rehashing finds no vacant slot on the path of ${this.#nameAt(event.handle)}, and starts again.`,
        );
        break;
      case 'rehashed':
        this.#tellOtherMoves();
        break;
      case 'remove':
        this.#say(`Slot ${event.slot} becomes a tombstone.`);
        break;
    }
  }

  #tellFinding(search: PathSearch): void {
    this.#tellProbes(search);
    const last = lastProbe(search);
    if (search.found) this.#say('So the name is in the table.');
    else if (last.content === 'empty') this.#say('So the name is not in the table.');
    else {
      const why =
        last.number === 0
          ? 'Every name in the table is in its home slot'
          : `No name in the table needed more than ${counted(last.number, 'probe')}`;
      this.#say(`${why}, so this one is not there.`);
    }
  }

  #tellPlacing(search: PathSearch): void {
    this.#tellProbes(search);
    const { slot, content } = lastProbe(search);
    if (!search.found)
      this.#say('Later probes would only repeat these slots, so its path has no vacant one.');
    else
      this.#say(
        `The name goes in slot ${slot}${content === 'tombstone' ? ', over the first tombstone on its path' : ''}.`,
      );
  }

  #tellProbes({ kind, probes, tableSize }: PathSearch): void {
    // The search for a vacant slot tells of the home only if the table has doubled since the lookup.
    const home = kind === 'find' ? 'Its home is' : "The new name's home is now";
    for (const { number, slot, content } of probes) {
      if (number < this.#probesTold) continue;
      if (number > this.#probesTold) this.#say(passed(this.#probesTold, number - 1));
      const look =
        number === 0 ? `${home} slot ${slot} of ${tableSize}` : `Probe ${number} tries slot ${slot}`;
      this.#say(`${look}, which ${this.#state(content)}.`);
      this.#probesTold = number + 1;
    }
  }

  #tellOtherMoves(): void {
    if (this.#moves > MOST_MOVES)
      this.#say(`Rehashing goes on in slot order, with ${counted(this.#moves - MOST_MOVES, 'more name')}.`);
  }

  #state(content: SlotProbe['content']): string {
    if (content === 'empty') return 'is empty';
    return content === 'tombstone' ? 'is a tombstone' : `holds ${this.#nameAt(content)}`;
  }

  #nameAt(handle: Handle): string {
    return quoted(decodeName(this.#pool.get(handle)));
  }
}

const lastProbe = ({ probes }: PathSearch): SlotProbe => probes[probes.length - 1];

const passed = (first: number, last: number): string =>
  `The search goes on through ${first === last ? `probe ${first}` : `probes ${first} to ${last}`}.`;
