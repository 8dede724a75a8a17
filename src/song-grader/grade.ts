/** Grades a song program: tries runs, and shrinks each distinct failure. */
import { Examiner, type TimedFailure } from './examiner.js';
import { Faults, suspectsOf } from './faults.js';
import type { Choice } from './judge/follow.js';
import { survey } from './model/survey.js';
import type { SongProgram } from './program.js';
import { identityOf, PRINT_BLOCKS, type Run, upToStep, withPrintAfter } from './run.js';
import { ownRuns } from './runs/own-runs.js';
import { rowOf, SITUATIONS, type Situation } from './runs/situations.js';
import { isPrintable, Shrinker } from './shrink-failure.js';

export interface Verdict {
  /** The shortest first. */
  readonly failures: readonly TimedFailure[];
  readonly choices: readonly Choice[];
  /** The runs that were asked for, before anything was left out of them. */
  readonly runs: readonly Run[];
  readonly oddExitCode: number | undefined;
  readonly isOutOfTime: boolean;
  /** Whether some output could not be judged, for too many ties. */
  readonly hasTooManyTies: boolean;
}

export interface GradeOptions {
  /** The user's own file. With none, the grader tries its own. */
  readonly run?: Run;
  readonly onProgress?: (stage: string) => void;
  /** The time in milliseconds. */
  readonly now?: () => number;
}

export const gradeSongs = (program: SongProgram, options: GradeOptions = {}): Promise<Verdict> =>
  new Grading(program, options).verdict();

class Grading {
  readonly #runs: readonly Run[];
  readonly #examiner: Examiner;
  readonly #shrinker: Shrinker;
  readonly #faults = new Faults();
  /** Examples are runs of our own, so there are none for a user's file. */
  readonly #untriedExamples: Set<Situation>;
  readonly #isUsersFile: boolean;
  #stage = '';
  #isOutOfTime = false;
  #hasTooManyTies = false;

  constructor(program: SongProgram, { run, onProgress, now = Date.now }: GradeOptions) {
    this.#isUsersFile = run !== undefined;
    this.#runs = run === undefined ? ownRuns() : [run];
    this.#untriedExamples = new Set(run === undefined ? SITUATIONS : []);
    const reporting: SongProgram = (...start) => {
      onProgress?.(`${this.#stage} (start ${this.#examiner.starts})`);
      return program(...start);
    };
    this.#examiner = new Examiner(reporting, now);
    this.#shrinker = new Shrinker(this.#examiner, (each) => this.#avoidKnown(each));
  }

  async verdict(): Promise<Verdict> {
    for (const [index, run] of this.#runs.entries())
      await this.#search(
        run,
        this.#isUsersFile ? 'Trying the file' : `Run ${index + 1} of ${this.#runs.length}`,
      );
    // What was left out of the runs may have been all that met some situation.
    if (this.#faults.failures.length > 0) while (await this.#findFailingExample(new Set(SITUATIONS)));
    const { failures } = this.#faults;
    return {
      failures,
      // What has led to a failure is not to be called a choice.
      choices: [...this.#examiner.choices.values()].filter(
        ({ about }) =>
          about !== 'no free slot' || failures.every(({ history }) => history.ownWayAt === undefined),
      ),
      runs: this.#runs,
      oddExitCode: this.#examiner.oddExitCode,
      isOutOfTime: this.#isOutOfTime || this.#shrinker.wasCutShort,
      hasTooManyTies: this.#hasTooManyTies,
    };
  }

  #hasTime(): boolean {
    this.#isOutOfTime ||= this.#examiner.msLeft <= 0;
    return !this.#isOutOfTime;
  }

  /** Tries a run again and again, each time without what has been found to fail, until there is no more to leave out. */
  async #search(whole: Run, stage: string): Promise<void> {
    const tried = new Set<string>();
    for (let run = this.#avoidKnown(whole); !tried.has(identityOf(run)); run = this.#avoidOwnWay(whole)) {
      if (run.commands.length === 0 || !this.#hasTime()) return;
      tried.add(identityOf(run));
      this.#stage = stage;
      const seen = await this.#attemptWithTiesShown(run);
      if (seen === undefined) continue;
      // To confirm a hang takes seconds, so that is done on an example if one hangs too.
      if (seen.kind !== 'hang') await this.#examiner.confirm(seen);
      const met = survey(seen.kind === 'line' ? upToStep(seen.run, seen.step) : seen.run).situations;
      if (await this.#findFailingExample(met)) tried.delete(identityOf(run));
      else await this.#record(seen);
    }
  }

  async #attemptWithTiesShown(run: Run): Promise<TimedFailure | undefined> {
    const failure = await this.#examiner.attempt(run);
    if (failure === undefined || failure.isCertain) return failure;
    const shown = withPrintAfter(run, PRINT_BLOCKS, ({ verb }) => verb === 'insert');
    return isPrintable(shown) ? this.#examiner.attempt(shown) : failure;
  }

  /** Tries the examples of these situations, and of those that they rest on, until one fails. */
  async #findFailingExample(situations: ReadonlySet<Situation>): Promise<boolean> {
    const wanted = new Set([...situations].flatMap((each) => [...survey(rowOf(each).example).situations]));
    for (const situation of this.#untriedExamples) {
      if (!wanted.has(situation)) continue;
      if (!this.#hasTime()) break;
      this.#untriedExamples.delete(situation);
      const run = this.#avoidKnown(rowOf(situation).example);
      if (!survey(run).situations.has(situation)) continue;
      this.#stage = 'Trying short files';
      if (await this.#record(await this.#examiner.attempt(run), situation)) return true;
    }
    return false;
  }

  /** Shrinks a failure and keeps it. False if it turns out not to be one. */
  async #record(seen: TimedFailure | undefined, exampleOf?: Situation): Promise<boolean> {
    const confirmed = await this.#examiner.confirm(seen);
    if (confirmed === undefined) return false;
    this.#stage = `Shrinking failure ${this.#faults.failures.length + 1}`;
    const failure = await this.#shrinker.shrink(confirmed);
    if (!failure.isCertain) {
      this.#hasTooManyTies = true;
      return false;
    }
    if (failure.kind !== 'line' && failure.right === undefined && failure.run.commands.length === 1) {
      // It does all its work and then ends badly, as when it reads past the end of the file.
      this.#examiner.excuseEnd(failure.kind);
      this.#faults.add(failure, [], []);
    } else if (exampleOf !== undefined && survey(failure.run).situations.has(exampleOf)) {
      this.#faults.add(failure, [exampleOf], []);
    } else {
      // Few bugs get past the examples, so two such failures with any suspect in common are likely to be one.
      const suspects = suspectsOf(failure);
      this.#faults.add(failure, suspects, this.#isUsersFile ? suspects.slice(0, 1) : suspects);
    }
    return true;
  }

  /** If the program breaks ties in another way than the model, the model cannot tell which commands meet a fault. */
  #avoidKnown(run: Run, others: readonly Situation[] = []): Run {
    const avoidsTies = this.#faults.failures.length > 0 && this.#examiner.choices.has('tie');
    return this.#faults.avoidedIn(run, avoidsTies ? ['tie', ...others] : others);
  }

  /** After a program has gone its own way on a path with no free slot, its slots are not judged, which may hide a bug. */
  #avoidOwnWay(run: Run): Run {
    return this.#avoidKnown(run, this.#examiner.choices.has('no free slot') ? ['no free slot'] : []);
  }
}
