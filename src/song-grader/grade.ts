/** Grades a song program: tries runs, and shrinks each distinct failure. */
import { SongExaminer, type TimedFailure } from './examiner.js';
import { areAlike, SongFaults, suspectsOf } from './faults.js';
import type { OpenChoice } from './judge/follow.js';
import { avoiding, survey } from './model/survey.js';
import type { SongProgram } from './program.js';
import { identityOf, PRINT_BLOCKS, type Run, upToStep, withPrintAfter } from './run.js';
import { ownRuns } from './runs/own-runs.js';
import { SITUATIONS, type SongSituation, situationRow } from './runs/situations.js';
import { isPrintable, Shrinker } from './shrink-failure.js';
import { partsApart } from './users-run.js';

export interface SongVerdict {
  /** The shortest first. */
  readonly failures: readonly TimedFailure[];
  readonly choices: readonly OpenChoice[];
  /** The runs as they were before anything was left out of them. */
  readonly runs: readonly Run[];
  readonly oddExitCode: number | undefined;
  readonly isOutOfTime: boolean;
  /** Whether some output could not be judged, for too many ties. */
  readonly hasTooManyTies: boolean;
  /** Whether names outside ASCII were left out, because the program did not print one as it was given. */
  readonly isAsciiOnly: boolean;
}

export interface SongGradeOptions {
  /** The user's own file. With none, the grader tries runs of its own. */
  readonly run?: Run;
  readonly onProgress?: (stage: string) => void;
  /** The time in milliseconds. */
  readonly now?: () => number;
}

export const gradeSongs = (program: SongProgram, options: SongGradeOptions = {}): Promise<SongVerdict> =>
  new Grading(program, options).verdict();

class Grading {
  readonly #usersRun: Run | undefined;
  readonly #examiner: SongExaminer;
  readonly #faults = new SongFaults();
  /** The situations whose examples may still be reported. With a user's file, there are none. */
  readonly #unreported: Set<SongSituation>;
  #stage = '';
  #isOutOfTime = false;
  #hasTooManyTies = false;

  constructor(program: SongProgram, { run, onProgress, now = Date.now }: SongGradeOptions) {
    this.#usersRun = run;
    this.#unreported = new Set(run === undefined ? SITUATIONS : []);
    const reporting: SongProgram = (...start) => {
      onProgress?.(`${this.#stage} (start ${this.#examiner.starts})`);
      return program(...start);
    };
    this.#examiner = new SongExaminer(reporting, now);
  }

  async verdict(): Promise<SongVerdict> {
    const runs = this.#usersRun === undefined ? ownRuns() : [this.#usersRun];
    for (const [index, run] of runs.entries())
      await this.#search(run, runs.length === 1 ? 'Trying the file' : `Run ${index + 1} of ${runs.length}`);
    if (this.#faults.failures.length > 0) await this.#searchWhatWasLeftOut();

    return {
      failures: this.#faults.failures,
      choices: [...this.#examiner.choices.values()].filter((choice) => !this.#mayBeABug(choice)),
      runs,
      oddExitCode: this.#examiner.oddExitCode,
      isOutOfTime: this.#isOutOfTime,
      hasTooManyTies: this.#hasTooManyTies,
      isAsciiOnly: this.#faults.excused.has('name outside ASCII'),
    };
  }

  /** A bug can look like a choice. To cut each block from its high end, say, can pass for a way to break ties. */
  #mayBeABug({ about }: OpenChoice): boolean {
    const { failures, hasCommonOne } = this.#faults;
    if (about === 'no free block') return false;
    const hasFailedOwnWay = failures.some(({ history }) => history.ownWayAt !== undefined);
    return hasCommonOne || (about === 'no free slot' && hasFailedOwnWay);
  }

  #hasTime(): boolean {
    const hasTime = this.#examiner.msLeft > 0;
    this.#isOutOfTime ||= !hasTime;
    return hasTime;
  }

  /** Tries a run again and again, each time without what has been found to fail, until no more can be left out. */
  async #search(whole: Run, stage: string): Promise<void> {
    const tried = new Set<string>();
    for (let run = this.#avoider()(whole); !tried.has(identityOf(run)); run = this.#forAnotherTry(whole)) {
      if (run.commands.length === 0 || !this.#hasTime()) return;
      this.#stage = stage;
      const avoidedTies = this.#avoidsTies;
      const seen = await this.#attemptWithTiesShown(run);
      // If the run has only now shown how the program breaks ties, it may have met a known fault after all.
      const isStale = this.#avoidsTies !== avoidedTies;
      if (seen !== undefined && (isStale || (await this.#reportAnExample(situationsBefore(seen))))) continue;
      tried.add(identityOf(run));
      await this.#report(seen);
    }
  }

  /** What has been left out of the runs may have been all that met some other bug. */
  async #searchWhatWasLeftOut(): Promise<void> {
    if (this.#usersRun === undefined) while (await this.#reportAnExample(SITUATIONS));
    else for (const run of partsApart(this.#usersRun)) await this.#search(run, 'Trying the file');
  }

  async #attemptWithTiesShown(run: Run): Promise<TimedFailure | undefined> {
    const failure = await this.#examiner.attempt(run);
    if (failure === undefined || failure.isCertain) return failure;
    const shown = withPrintAfter(run, PRINT_BLOCKS, ({ verb }) => verb === 'insert');
    return isPrintable(shown) ? this.#examiner.attempt(shown) : failure;
  }

  /** The examples of these situations and of those that they rest on, the plainest first, as far as they can be tried. */
  *#examplesOf(
    situations: Iterable<SongSituation>,
    among: ReadonlySet<SongSituation>,
  ): Generator<[SongSituation, Run]> {
    const wanted = new Set(
      [...situations].flatMap((each) => [...survey(situationRow(each).example).situations]),
    );
    for (const situation of SITUATIONS.filter((each) => wanted.has(each) && among.has(each))) {
      const run = this.#faults.avoidedIn(situationRow(situation).example);
      if (!survey(run).situations.has(situation)) continue;
      if (!this.#hasTime()) return;
      this.#stage = 'Trying short files';
      yield [situation, run];
    }
  }

  /** An example that fails needs next to no shrinking, and tells which situation is at fault. False if none fails. */
  async #reportAnExample(situations: Iterable<SongSituation>): Promise<boolean> {
    for (const [situation, run] of this.#examplesOf(situations, this.#unreported)) {
      this.#unreported.delete(situation);
      if (await this.#report(await this.#examiner.attempt(run), situation)) return true;
    }
    return false;
  }

  /** The plainest situation of a shrunk file whose example fails in the same way. */
  async #situationAtFault(failure: TimedFailure): Promise<SongSituation | undefined> {
    const { situations } = survey(failure.run, failure.history.ties);
    for (const [situation, run] of this.#examplesOf(situations, situations)) {
      const other = await this.#examiner.attempt(run);
      if (other !== undefined && areAlike(other, failure)) return situation;
    }
    return undefined;
  }

  /** Shrinks a failure and keeps it. False if there is none, or it turns out not to be one. */
  async #report(seen: TimedFailure | undefined, exampleOf?: SongSituation): Promise<boolean> {
    const confirmed = await this.#examiner.confirm(seen);
    if (confirmed === undefined) return false;
    if (exampleOf === 'name outside ASCII') {
      // A right program does this too where the locale is not UTF-8, as under Java 17 with no LANG.
      this.#faults.excused.add(exampleOf);
      return true;
    }
    this.#stage = `Shrinking failure ${this.#faults.failures.length + 1}`;
    const shrinker = new Shrinker(this.#examiner, this.#avoider(exampleOf === 'tie'));
    const failure = await shrinker.shrink(confirmed);
    this.#isOutOfTime ||= shrinker.wasCutShort;
    this.#hasTooManyTies ||= !failure.isCertain;
    if (!failure.isCertain) return false;

    if (failure.kind !== 'line' && failure.right === undefined && failure.run.commands.length === 1) {
      // It does all its work and then ends badly, as when it reads past the end of the file.
      this.#examiner.excuseEnd(failure.kind);
      this.#faults.add(failure, []);
      return true;
    }
    const isExample = exampleOf !== undefined && survey(failure.run).situations.has(exampleOf);
    const atFault = isExample ? exampleOf : await this.#situationAtFault(failure);
    this.#faults.add(failure, atFault === undefined ? suspectsOf(failure) : [atFault]);
    return true;
  }

  /** After a tie that the program breaks in another way, the model cannot tell which commands meet a known fault. */
  get #avoidsTies(): boolean {
    return this.#faults.failures.length > 0 && this.#examiner.choices.has('tie');
  }

  /** Takes out of a run the commands that would meet a known fault. */
  #avoider(keepsTies = false): (run: Run) => Run {
    const others: SongSituation[] = this.#avoidsTies && !keepsTies ? ['tie'] : [];
    return (run) => this.#faults.avoidedIn(run, others);
  }

  /** After a program has gone its own way on a path with no free slot, its slots are not judged, which may hide a bug. */
  #forAnotherTry(whole: Run): Run {
    const hasOwnWay = this.#usersRun !== undefined && this.#examiner.choices.has('no free slot');
    return this.#avoider()(hasOwnWay ? avoiding(whole, new Set(['no free slot'])) : whole);
  }
}

/** A program that holds its output back may have got further than its output shows. */
const situationsBefore = ({ kind, run, step }: TimedFailure): ReadonlySet<SongSituation> =>
  survey(kind === 'line' ? upToStep(run, step) : run).situations;
