/**
 * Tells distinct failures apart. Each failure is put down to one situation, its suspect, and later runs leave out the
 * commands that would meet it. So a bug is not found again, a crash no longer ends those runs, and whatever fails in
 * them has been shown to fail without it.
 */
import type { TimedFailure } from './examiner.js';
import type { SongFailure } from './judge/judge.js';
import { formOf } from './judge/output.js';
import { placeOfCrash } from './judge/stack-trace.js';
import { avoiding, survey } from './model/survey.js';
import { identityOf, lastChange, type Run } from './run.js';
import { type Part, SITUATIONS, type SongSituation, situationRow } from './runs/situations.js';

interface SongFault {
  failure: TimedFailure;
  /** The likeliest first, and that one is avoided. There is none for a failure that every run ends with. */
  suspects: readonly SongSituation[];
  /** Whether it is an earlier fault in another guise, and so is avoided but not reported. */
  readonly isRepeat: boolean;
}

export class SongFaults {
  /** Situations that are avoided though they are no fault of the program's. */
  readonly excused = new Set<SongSituation>();
  readonly #all: SongFault[] = [];

  /** One for each distinct fault, the shortest first. */
  get failures(): TimedFailure[] {
    const failures = this.#all.filter(({ isRepeat }) => !isRepeat).map(({ failure }) => failure);
    return failures.sort(
      ({ run: a }, { run: b }) =>
        a.commands.length - b.commands.length || identityOf(a).length - identityOf(b).length,
    );
  }

  /** Whether a fault lies in what nearly every file meets. */
  get hasCommonOne(): boolean {
    return this.#all.some(({ suspects }) => suspects.length > 0 && situationRow(suspects[0]).isCommon);
  }

  /**
   * The run without the commands that would meet a known fault, or one of `others`. A wrong line of the pool's does no
   * harm in a run that prints nothing of the pool, and so with the tables.
   */
  avoidedIn(run: Run, others: readonly SongSituation[] = []): Run {
    if (this.#all.length + this.excused.size + others.length === 0) return run;
    const { situations } = survey(run);
    const shows = {
      both: true,
      pool: situations.has('list of blocks') || situations.has('growth'),
      table: situations.has('list of names') || situations.has('doubling'),
    };
    const suspects = this.#all
      .filter(({ failure }) => shows[failure.part])
      .flatMap(({ suspects }) => suspects.slice(0, 1));
    // To leave commands out must not lead to a path with no free slot, after which less can be judged.
    const unmet: SongSituation[] = situations.has('no free slot') ? [] : ['no free slot'];
    return avoiding(run, new Set([...suspects, ...this.excused, ...others, ...unmet]));
  }

  /** Takes a shrunk failure, with the situations that may be at fault. */
  add(failure: TimedFailure, suspects: readonly SongSituation[]): void {
    const { situations } = survey(failure.run, failure.history.ties);
    const alike = this.#all.filter((known) => areAlike(known.failure, failure));
    const isRepeat =
      this.#all.some((known) => hasSameSignature(known.failure, failure)) ||
      this.#all.some((known) => suspects.length > 0 && known.suspects[0] === suspects[0]) ||
      alike.some((known) => situations.has(known.suspects[0]));
    // If the wrong suspect has been avoided, the same bug turns up again, and the two files narrow the suspects down.
    const same = alike.find((known) => known.suspects.some((suspect) => suspects.includes(suspect)));
    if (isRepeat || same === undefined) {
      this.#all.push({ failure, suspects, isRepeat });
      return;
    }
    same.suspects = same.suspects.filter((suspect) => suspects.includes(suspect));
    if (failure.run.commands.length < same.failure.run.commands.length) same.failure = failure;
  }
}

export const areAlike = (a: SongFailure, b: SongFailure): boolean =>
  a.kind === b.kind && overlap(a.part, b.part);

const overlap = (a: Part, b: Part): boolean => a === b || a === 'both' || b === 'both';

/** Crashes at one place are one failure, and so is a wording of the program's own, whatever lines it is in. */
function hasSameSignature(known: SongFailure, failure: SongFailure): boolean {
  if (known.isWording) return failure.found !== undefined && formOf(failure.found) === 'foreign';
  const place = placeOfCrash(known.errors);
  return (
    known.kind === 'crash' &&
    failure.kind === 'crash' &&
    place !== '' &&
    place === placeOfCrash(failure.errors)
  );
}

/**
 * The situations of a failing file that may be at fault, the likeliest first: those of the step that went wrong before
 * the others, and the rare before the plain. A wrong line of the pool's is put down to the pool if it can be, and one of
 * a table's to the table.
 */
export function suspectsOf({ run, step, part, history }: SongFailure): SongSituation[] {
  const { steps, situations } = survey(run, history.ties);
  const rarestFirst = SITUATIONS.filter((situation) => situations.has(situation)).reverse();
  const isOfPart = (situation: SongSituation): boolean => overlap(situationRow(situation).part, part);
  const telling = rarestFirst.filter((situation) => !situationRow(situation).isCommon);
  const suspects =
    [telling.filter(isOfPart), telling].find(({ length }) => length > 0) ?? rarestFirst.filter(isOfPart);
  const isOfStep = (situation: SongSituation): boolean =>
    steps[step].includes(situation) || steps[lastChange(run, step)].includes(situation);
  return [...suspects.filter(isOfStep), ...suspects.filter((situation) => !isOfStep(situation))];
}
