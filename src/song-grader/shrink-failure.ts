/** Cuts a failing run down to a few commands, with few starts of the program. */
import { MAX_POOL_SIZE } from '../pool/mem-manager.js';
import { MAX_TABLE_SIZE } from '../records/hash-table.js';
import { shrinkSteps } from '../search/shrink.js';
import type { SongExaminer, TimedFailure } from './examiner.js';
import { suspectsOf } from './faults.js';
import { survey } from './model/survey.js';
import { type FileCommand, lastChange, PRINT_BLOCKS, type Run, upToStep, withPrintAfter } from './run.js';
import type { SongSituation } from './runs/situations.js';

/** One failure gets this share of the time that is left, so that others can be found too. */
const SHARE_OF_TIME = 2 / 3;
const MS_FOR_A_GUESS = 1500;
/** A file of no more commands is short enough to need neither guesses nor other sizes. */
const SHORT = 6;
/** Prints are added to a run only if its output stays below this. */
const MOST_OUTPUT_BYTES = 2 ** 25;

export const isPrintable = (run: Run): boolean => survey(run).outputBytes <= MOST_OUTPUT_BYTES;

const lengthOf = ({ run }: TimedFailure): number => run.commands.length;

/** It is for one failure. */
export class Shrinker {
  /** Whether time ran out. */
  wasCutShort = false;
  readonly #examiner: SongExaminer;
  /** Takes out of a run what would meet a fault that is known already. */
  readonly #avoidKnown: (run: Run) => Run;
  readonly #stopAtMsLeft: number;

  constructor(examiner: SongExaminer, avoidKnown: (run: Run) => Run) {
    this.#examiner = examiner;
    this.#avoidKnown = avoidKnown;
    this.#stopAtMsLeft = examiner.msLeft * (1 - SHARE_OF_TIME);
  }

  /** Takes a confirmed failure, and gives one. */
  async shrink(failure: TimedFailure): Promise<TimedFailure> {
    let smallest = await this.#cut(failure);
    if (lengthOf(smallest) > SHORT) smallest = await this.#guess(await this.#locate(smallest));
    if (lengthOf(smallest) > SHORT) smallest = await this.#dropPrints(smallest);
    smallest = await this.#drop(smallest);
    if (lengthOf(smallest) > SHORT) smallest = await this.#resize(smallest);
    smallest = await this.#showTies(smallest);
    return (await this.#examiner.confirm(smallest)) ?? failure;
  }

  #shouldStop(): boolean {
    const isLate = this.#examiner.msLeft <= Math.max(0, this.#stopAtMsLeft);
    this.wasCutShort ||= isLate;
    return isLate;
  }

  /** The failure of another run, if it is like this one. */
  async #retry(like: TimedFailure, other: Run): Promise<TimedFailure | undefined> {
    if (this.#shouldStop()) return undefined;
    const run = this.#avoidKnown(other);
    const failure = run.commands.length === 0 ? undefined : await this.#examiner.attempt(run);
    const isLike = failure?.kind === like.kind && (failure.isCertain || !like.isCertain);
    return isLike ? this.#cut(failure) : undefined;
  }

  /** Without the commands after the one that went wrong. */
  async #cut(failure: TimedFailure): Promise<TimedFailure> {
    if (failure.step === lengthOf(failure) - 1) return failure;
    const run = upToStep(failure.run, failure.step);
    if (failure.kind !== 'line') return (await this.#retry(failure, run)) ?? failure;
    // This one start saves so much that it is made even when the time is up.
    const cut = await this.#examiner.attempt(run);
    return cut?.kind === 'line' ? cut : failure;
  }

  /** To print a list after every change finds the change that spoilt it. */
  async #locate(failure: TimedFailure): Promise<TimedFailure> {
    const command = failure.run.commands[failure.step];
    const isPrint = command.verb === 'print';
    if (failure.kind !== 'line' || (!isPrint && failure.part !== 'pool')) return failure;
    const run = withPrintAfter(failure.run, isPrint ? command : PRINT_BLOCKS, ({ verb }) => verb !== 'print');
    return (isPrintable(run) ? await this.#retry(failure, run) : undefined) ?? failure;
  }

  /**
   * The model can shrink a run without any start, to the least that still meets what the failing step met. If the
   * program fails on that too, one start has done the work of dozens.
   */
  async #guess(failure: TimedFailure): Promise<TimedFailure> {
    const { run, step } = failure;
    const { steps } = survey(run, failure.history.ties);
    const suspects = suspectsOf(failure);
    const ofChange = suspects.filter((suspect) => steps[lastChange(run, step)].includes(suspect));
    const print = run.commands[step].verb === 'print' ? [run.commands[step]] : [];
    // A program that holds its output back may have crashed anywhere, most likely at what is rarest.
    const elsewhere = suspects.filter((suspect) => !ofChange.includes(suspect)).slice(0, 1);
    for (const wanted of [ofChange.slice(0, 1), ofChange, elsewhere]) {
      const least = wanted.length === 0 ? undefined : await this.#leastMeeting(run, wanted);
      const guessed =
        least && (await this.#retry(failure, { ...least, commands: [...least.commands, ...print] }));
      if (guessed !== undefined) return guessed;
    }
    return failure;
  }

  /** A short part of the run, whose last step meets all of these situations. */
  async #leastMeeting(run: Run, wanted: readonly SongSituation[]): Promise<Run | undefined> {
    const retry = async (commands: readonly FileCommand[]): Promise<Run | undefined> => {
      const part = this.#avoidKnown({ ...run, commands });
      const step = survey(part).steps.findIndex((met) =>
        wanted.every((situation) => met.includes(situation)),
      );
      return step < 0 ? undefined : upToStep(part, step);
    };
    const stopAtMsLeft = this.#examiner.msLeft - MS_FOR_A_GUESS;
    const first = await retry(run.commands);
    return (
      first &&
      shrinkSteps(first, {
        stepsOf: ({ commands }) => commands,
        retry,
        kept: { first: 0, last: 1 },
        shouldStop: () => this.#examiner.msLeft < stopAtMsLeft,
      })
    );
  }

  /** The prints before the last command seldom matter, and can all go at once. */
  async #dropPrints(failure: TimedFailure): Promise<TimedFailure> {
    const commands = failure.run.commands.filter(
      ({ verb }, step) => verb !== 'print' || step === lengthOf(failure) - 1,
    );
    return (await this.#retry(failure, { ...failure.run, commands })) ?? failure;
  }

  #drop(failure: TimedFailure): Promise<TimedFailure> {
    let latest = failure;
    return shrinkSteps(failure, {
      stepsOf: ({ run }) => run.commands,
      retry: async (commands) => {
        const smaller = await this.#retry(latest, { ...failure.run, commands });
        latest = smaller ?? latest;
        return smaller;
      },
      kept: { first: 0, last: 0 },
      shouldStop: () => this.#shouldStop(),
    });
  }

  /** Many commands may be there only to make a table double or the pool grow. Other sizes stay if they save some. */
  async #resize(failure: TimedFailure): Promise<TimedFailure> {
    const { hashSize, blockSize } = failure.run;
    const others = [
      { hashSize: Math.min(2 * hashSize, MAX_TABLE_SIZE) },
      { hashSize: Math.ceil(hashSize / 2) },
      { blockSize: Math.min(16 * blockSize, MAX_POOL_SIZE) },
    ];
    for (const sizes of others) {
      const resized = await this.#retry(failure, { ...failure.run, ...sizes });
      const smaller = resized && (await this.#drop(resized));
      if (smaller === undefined || lengthOf(smaller) >= lengthOf(failure)) continue;
      return lengthOf(smaller) > SHORT ? this.#resize(smaller) : smaller;
    }
    return failure;
  }

  /** To explain the failing step we must know how the ties before it went, and the list of blocks shows that. */
  async #showTies(failure: TimedFailure): Promise<TimedFailure> {
    const change = lastChange(failure.run, failure.step);
    const { openTie = Infinity, ties } = failure.history;
    if (openTie >= change) return failure;
    const isOpen = (step: number): boolean =>
      step >= openTie && step < change && ties.some((tie) => tie.step === step);
    const run = withPrintAfter(failure.run, PRINT_BLOCKS, (_, step) => isOpen(step));
    return (isPrintable(run) ? await this.#retry(failure, run) : undefined) ?? failure;
  }
}
