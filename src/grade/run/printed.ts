/** What `-a` and `-s` print has no fixed wording, so it is not judged. This keeps what a person needs to judge it. */
import { addressOf, type Chunk } from '../../format/layout.js';
import { chunkMade } from '../../inspect/explain.js';
import { addressText, argumentsOf } from '../convention/convention.js';
import { excerpt } from '../explain/excerpt.js';
import { expectedChunks, type JudgedCall } from '../judge/judge.js';
import { ANY_REPORT } from '../judge/tool-reports.js';
import type { Ending } from '../program-under-test.js';

/** Totals come before or after a long list, and perhaps after a banner. */
const SAMPLE_ENDS = { first: 10, last: 6 };

/** A tool's report on stderr is full of numbers, and has a note of its own. */
const printedIn = ({ stdout, stderr }: Ending): string =>
  (ANY_REPORT.some((start) => start.test(stderr)) ? stdout : stdout + stderr).trimEnd();

/** What a call printed, cut short, and the heap that it was given. */
export interface Sample {
  readonly chunks: readonly Chunk[];
  readonly lines: readonly string[];
}

export const sampleOf = ({ before, ending }: JudgedCall): Sample => ({
  chunks: before.chunks,
  lines: excerpt(printedIn(ending), ANY_REPORT, SAMPLE_ENDS),
});

export interface AddressNote {
  /** How many calls allocated rightly, and how many of them did not print where. */
  readonly calls: number;
  readonly missing: number;
  /** One of those, the start of the chunk that it made, and what it printed. */
  readonly example: {
    readonly args: readonly string[];
    readonly start: number;
    readonly lines: readonly string[];
  };
}

/** An allocation that went right, and each way in which `-a` printed where it is. */
export interface PrintedAddress {
  readonly judged: JudgedCall;
  readonly made: Chunk;
  readonly texts: readonly string[];
}

/** Counts the allocations that go right, but do not tell the user where the chunk is. */
export class PrintedAddresses {
  #calls = 0;
  #missing = 0;
  #printsAnything = false;
  #example: AddressNote['example'] | undefined;
  #unlike: PrintedAddress | undefined;

  count(judged: JudgedCall): void {
    const { call, before, faults, ending, convention } = judged;
    if (call.kind !== 'allocate' || faults.length > 0) return;
    const made = chunkMade(before.chunks, expectedChunks(judged));
    if (made === undefined) return;
    const output = printedIn(ending);
    this.#calls++;
    this.#printsAnything ||= output !== '';
    const texts = addressesIn(output, made);
    if (texts.length > 0) {
      const isAsFreeTakes = texts.includes(addressText(addressOf(made.start), convention));
      if (!isAsFreeTakes) this.#unlike ??= { judged, made, texts };
      return;
    }
    this.#missing++;
    this.#example ??= { args: argumentsOf(call, convention), start: made.start, lines: excerpt(output) };
  }

  /** An address that is printed only in other ways than `-f` is told it. A number may look like one by chance, so every call must print one. */
  get unlikeWhatFreeTakes(): PrintedAddress | undefined {
    return this.#missing === 0 ? this.#unlike : undefined;
  }

  /** A program whose `-a` never prints gets none. */
  get note(): AddressNote | undefined {
    if (!this.#printsAnything || this.#example === undefined) return undefined;
    return { calls: this.#calls, missing: this.#missing, example: this.#example };
  }
}

/** Each way in which a call of `-a` has printed the start or the address of the chunk that it should make. */
export function addressesPrintedBy(judged: JudgedCall): string[] {
  const made = chunkMade(judged.before.chunks, expectedChunks(judged));
  return made === undefined ? [] : addressesIn(printedIn(judged.ending), made);
}

/** A chunk's start and address, as the output has them. 1098 may be written as 1098, 1,098, 44a or 0x044A, but not as a part of a longer number. */
function addressesIn(output: string, { start }: Chunk): string[] {
  const numbers = [start, addressOf(start)];
  const decimal = numbers.map((number) => String(number).replace(/\B(?=\d{3}$)/, ',?')).join('|');
  const hex = numbers.map((number) => number.toString(16)).join('|');
  const pattern = new RegExp(`(?<!\\d)0*(${decimal})(?!\\d)|(0x|(?<![\\da-f]))0*(${hex})(?![\\da-f])`, 'gi');
  return [...new Set(output.match(pattern))];
}
