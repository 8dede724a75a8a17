/** Finds the program among what a candidate builds. It is memMapMgr, or else whatever answers -c. */
import { basename } from 'node:path';
import { scoreOf } from '../grade/verdict.js';
import { percentOf } from '../render/grade/compose.js';
import { counted, quote } from '../syntax.js';
import { Build, type BuildSettings } from './build/build.js';
import {
  type BuildOutcome,
  type BuiltSettings,
  boundToItsFolder,
  failed,
  gradeBuilt,
  suspectMachineOfStopping,
} from './grade-built.js';
import { joinWithAnd, listOf } from './lists.js';
import { isMachinesFault, type Result, type TrialSettings } from './result.js';
import { type Answer, probe, SIGNS } from './run/probe.js';
import { SubmissionError, unclear } from './submission-error.js';
import { type Candidate, makefileTextOf } from './unpack/find-work.js';

const MOST_PROBED = 32;
const MOST_GRADED = 4;
/** The name as a word of a rule or a variable, and not in a comment or as the start of `memMapMgr.c`. */
const NAMES_THE_PROGRAM = /^[^#\n]*\bmemMapMgr(?![\w./-])/im;
const NAME_ONE =
  "Choose the program that counts, and give it its name, as in --build 'make all && cp PROGRAM memMapMgr'.";

export interface FindSettings extends TrialSettings, BuildSettings {
  /**
   * Whether it is the first candidate that a submission tries. If that builds just one executable, it is graded with
   * no probe. A right program then takes no call more, and a wrong one gets a report whatever it does.
   */
  readonly isFirst: boolean;
}

/** Builds in the new folder `root`, no more than it must, and grades the program. */
export async function findProgram(
  candidate: Candidate,
  root: string,
  given: FindSettings,
): Promise<BuildOutcome> {
  const build = new Build(candidate, root, given);
  const settings = { ...given, build, builtIn: build.cwd };
  await build.makeAll();
  const named = await gradeMemMapMgr(settings);
  if (named !== undefined) return named;

  // If the build of memMapMgr fails, an old version or a demonstration beside it must not take its place.
  const mustBeNamed = build.failure !== undefined && NAMES_THE_PROGRAM.test(makefileTextOf(candidate));
  const made = mustBeNamed ? [] : build.executables();
  const isTrusted = given.isFirst && made.length === 1 && build.failure === undefined;
  const outcome = isTrusted ? await gradeBuilt(made[0], settings) : await gradeWhatAnswers(made, settings);
  if (scoreOf(outcome.result.verdict) === 100) return outcome;

  const hasRule = await build.makeMemMapMgr();
  const namedLater = await gradeMemMapMgr(settings);
  if (namedLater !== undefined) return namedLater;
  if (outcome.finding === 'program') return outcome;

  const failure = hasRule ? build.failure : undefined;
  // What failed may be only a first target that runs memMapMgr, which a later one links.
  const others = mustBeNamed && build.hasFailedToCompile() ? [] : await build.makeOtherPrograms();
  const other = mustBeNamed ? await gradeMemMapMgr(settings) : await gradeWhatAnswers(others, settings);
  if (other?.finding === 'program') return other;
  build.suspectMachine();
  return failure === undefined ? outcome : failed('no build', failure, settings);
}

/** Under that name it is the program, whatever it does. */
async function gradeMemMapMgr(settings: BuiltSettings): Promise<BuildOutcome | undefined> {
  const path = settings.build.memMapMgr();
  return path === undefined ? undefined : { ...(await gradeBuilt(path, settings)), finding: 'program' };
}

async function gradeWhatAnswers(
  executables: readonly string[],
  settings: BuiltSettings,
): Promise<BuildOutcome> {
  if (executables.length > MOST_PROBED) return failed('no program', tooManyPrograms(executables), settings);
  const answers: Answer[] = [];
  for (const executable of executables) answers.push(await probe(executable, settings));
  for (const sign of SIGNS) {
    const programs = executables.filter((_, index) => answers[index].sign === sign);
    if (programs.length > 0) return gradeEach(programs, settings);
  }
  for (const [index, executable] of executables.entries()) {
    const answer = answers[index];
    const bound = await boundToItsFolder(executable, answer, settings);
    if (bound?.finding === 'program') return bound;
    if (!answer.hasStarted) suspectMachineOfStopping(executable, answer.errors, settings);
  }
  const { build } = settings;
  if (build.failure !== undefined) return failed('no build', build.failure, settings);
  return failed(
    'no program',
    new SubmissionError(noProgramAmong(executables), build.ignoredError()),
    settings,
  );
}

/** Several may answer, as `mm` and `mm_debug` do. Their mark stands only if they all get it. */
async function gradeEach(programs: readonly string[], settings: BuiltSettings): Promise<BuildOutcome> {
  if (programs.length > MOST_GRADED) return failed('program', tooManyPrograms(programs), settings);
  const results: Result[] = [];
  for (const program of programs) results.push((await gradeBuilt(program, settings)).result);
  const areAlike = new Set(results.map(({ verdict }) => scoreOf(verdict))).size === 1;
  const result = areAlike ? results[0] : results.find(isMachinesFault);
  if (result !== undefined) return { finding: 'program', result };
  const scores = programs.map(
    (path, index) => `${quote(basename(path))} (${percentOf(results[index].verdict)})`,
  );
  const error = unclear(`builds programs that score differently: ${joinWithAnd(scores)}`, NAME_ONE);
  return failed('program', error, settings);
}

const namesIn = (paths: readonly string[]): string => listOf(paths.map((path) => basename(path)));

const tooManyPrograms = (paths: readonly string[]): SubmissionError =>
  unclear(`builds no memMapMgr, and too many other programs to try them all: ${namesIn(paths)}`, NAME_ONE);

function noProgramAmong(executables: readonly string[]): string {
  if (executables.length === 0) return 'its build makes no program';
  const others = counted(executables.length, 'other program');
  return `its build makes no memMapMgr, but ${others}, and -c writes no map with ${namesIn(executables)}`;
}
