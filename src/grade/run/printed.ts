/** What `-a` and `-s` print has no fixed wording, so it is not judged. This keeps what a person needs to judge it. */
import { addressOf, type Chunk } from '../../format/layout.js';
import { chunkMade } from '../../inspect/explain.js';
import { argumentsOf } from '../convention/convention.js';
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

/** Counts the allocations that go right, but do not tell the user where the chunk is. */
export class PrintedAddresses {
  #calls = 0;
  #missing = 0;
  #printsAnything = false;
  #example: AddressNote['example'] | undefined;

  count(judged: JudgedCall): void {
    const { call, before, faults, ending, convention } = judged;
    if (call.kind !== 'allocate' || faults.length > 0) return;
    const made = chunkMade(before.chunks, expectedChunks(judged));
    if (made === undefined) return;
    const output = printedIn(ending);
    this.#calls++;
    this.#printsAnything ||= output !== '';
    if (output !== '' && showsAny([made.start, addressOf(made.start)], output)) return;
    this.#missing++;
    this.#example ??= { args: argumentsOf(call, convention), start: made.start, lines: excerpt(output) };
  }

  /** A program whose `-a` never prints gets none. */
  get note(): AddressNote | undefined {
    if (!this.#printsAnything || this.#example === undefined) return undefined;
    return { calls: this.#calls, missing: this.#missing, example: this.#example };
  }
}

/** 1098 may be written as 1098, 1,098, 44a or 0x044A, but not as a part of a longer number. */
function showsAny(numbers: readonly number[], output: string): boolean {
  const decimal = numbers.map((number) => String(number).replace(/\B(?=\d{3}$)/, ',?')).join('|');
  const hex = numbers.map((number) => number.toString(16)).join('|');
  return new RegExp(`(?<!\\d)0*(${decimal})(?!\\d)|(?<![\\da-f])0*(${hex})(?![\\da-f])`, 'i').test(output);
}
