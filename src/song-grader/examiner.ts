/** Starts the program within limits, judges what it does, and keeps the time. */
import { MemMapError } from '../errors.js';
import type { OpenChoice } from './judge/follow.js';
import { judgeTranscript, type SongFailure } from './judge/judge.js';
import { formOf } from './judge/output.js';
import { placeOfCrash, splitOutput } from './judge/stack-trace.js';
import { survey } from './model/survey.js';
import type { SongProgram, Transcript } from './program.js';
import { commandOf, identityOf, type Run } from './run.js';

/** Once something has failed, nothing new is begun after this long. That leaves time to make sure of a last hang. */
const GRADING_MS = 45_000;
/** A slow program that fails late still gets this long for its failure to be shrunk. */
const LEAST_SHRINKING_MS = 15_000;
/** A start may take this long, and so many times as long as is usual for the program, and a little for each command. */
const SHORT_LIMIT = { ms: 1000, timesUsual: 2 };
const PATIENT_LIMIT = { ms: 5000, timesUsual: 5 };
const MS_PER_COMMAND = 2;
const MOST_COMMANDS_TIMED = 1500;
/** What a start is taken to need, until one has ended. */
const ASSUMED_MS = 1500;
/** What is usual is the slowest of this many starts, the latest that ended. */
const STARTS_REMEMBERED = 5;
const SPARE_OUTPUT_BYTES = 2 ** 20;

/** The least that can be asked of a program. */
const IDLE_RUN: Run = { hashSize: 10, blockSize: 32, commands: [commandOf('print artist')] };

export class CannotStartError extends MemMapError {
  readonly transcript: Transcript;

  constructor(transcript: Transcript) {
    super('the command cannot start');
    this.transcript = transcript;
  }
}

/** A failure, and how long the program was given. */
export type TimedFailure = SongFailure & { readonly limitMs: number; readonly isPatient: boolean };

export class SongExaminer {
  starts = 0;
  readonly choices = new Map<OpenChoice['about'], OpenChoice>();
  /** The exit code of a start whose output was right, if that was not 0. */
  oddExitCode: number | undefined;
  readonly #program: SongProgram;
  readonly #now: () => number;
  readonly #begun: number;
  readonly #results = new Map<string, TimedFailure | undefined>();
  readonly #durations: number[] = [];
  #deadline = Infinity;
  #excusedEnd: SongFailure['kind'] | undefined;

  constructor(program: SongProgram, now: () => number) {
    this.#program = program;
    this.#now = now;
    this.#begun = now();
  }

  /** A program that has not failed has all the time that it needs. */
  get msLeft(): number {
    return this.#deadline - this.#now();
  }

  /** From now on, to end in this way after output that is all right is no failure. */
  excuseEnd(kind: SongFailure['kind']): void {
    this.#excusedEnd = kind;
  }

  /** Its time limit is short, so a hang that it gives has yet to be confirmed. No run is started twice. */
  async attempt(run: Run): Promise<TimedFailure | undefined> {
    if (!this.#results.has(identityOf(run))) await this.#examine(run, false);
    const failure = this.#results.get(identityOf(run));
    return failure?.kind === this.#excusedEnd && failure?.right === undefined ? undefined : failure;
  }

  /** A busy machine can stall any start. So a hang stands only if it happens again, with several times as long. */
  async confirm(failure: TimedFailure | undefined): Promise<TimedFailure | undefined> {
    if (failure === undefined) return undefined;
    const known = await this.attempt(failure.run);
    if (known?.kind === 'hang' && !known.isPatient) {
      // This measures how busy the machine is just now.
      if (this.#durations.length > 0) await this.#startIdle();
      await this.#examine(failure.run, true);
    }
    return this.attempt(failure.run);
  }

  #limitMs({ commands }: Run, isPatient: boolean): number {
    const latest = this.#durations.slice(-STARTS_REMEMBERED);
    const usualMs = latest.length === 0 ? ASSUMED_MS : Math.max(...latest);
    const { ms, timesUsual } = isPatient ? PATIENT_LIMIT : SHORT_LIMIT;
    return ms + timesUsual * usualMs + MS_PER_COMMAND * Math.min(commands.length, MOST_COMMANDS_TIMED);
  }

  async #examine(run: Run, isPatient: boolean): Promise<void> {
    const isFirst = this.#durations.length === 0;
    const limitMs = this.#limitMs(run, isPatient);
    const transcript = await this.#start(run, limitMs);
    if (isFirst && seemsNotToStart(transcript) && seemsNotToStart(await this.#startIdle()))
      throw new CannotStartError(transcript);
    const { failure, choices } = judgeTranscript(run, transcript);
    for (const choice of choices) if (!this.choices.has(choice.about)) this.choices.set(choice.about, choice);
    if (failure === undefined && transcript.exitCode) this.oddExitCode ??= transcript.exitCode;
    this.#results.set(identityOf(run), failure && { ...failure, limitMs, isPatient });
    const hasFailed = failure !== undefined && (failure.kind !== 'hang' || isPatient);
    if (hasFailed && this.#deadline === Infinity)
      this.#deadline = Math.max(this.#begun + GRADING_MS, this.#now() + LEAST_SHRINKING_MS);
  }

  #startIdle(): Promise<Transcript> {
    return this.#start(IDLE_RUN, this.#limitMs(IDLE_RUN, true));
  }

  async #start(run: Run, ms: number): Promise<Transcript> {
    const outputBytes = SPARE_OUTPUT_BYTES + survey(run).outputBytes;
    const started = this.#now();
    this.starts++;
    const transcript = await this.#program(run, { ms, outputBytes });
    if (transcript.stoppedAt === null) this.#durations.push(this.#now() - started);
    return transcript;
  }
}

/** It gave up with no line of the course's, and nothing shows that the program's own code was reached. */
function seemsNotToStart(transcript: Transcript): boolean {
  const { lines, errors } = splitOutput(transcript);
  const hasGivenUp = transcript.stoppedAt === null && transcript.signal === null && transcript.exitCode !== 0;
  return hasGivenUp && lines.every((line) => formOf(line) === 'foreign') && placeOfCrash(errors) === '';
}
