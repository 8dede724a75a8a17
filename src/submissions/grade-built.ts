/** Grades an executable that a build has made, and finds out why if it does nothing at all. */
import { basename, dirname, relative } from 'node:path';
import type { Verdict } from '../grade/verdict.js';
import { isScript } from '../io/file-kind.js';
import { quote } from '../syntax.js';
import type { Build, BuildSettings } from './build/build.js';
import { commandNeed } from './build/needs.js';
import { rebuildLines } from './build/rebuild-lines.js';
import { type Result, resultOfError, type TrialSettings } from './result.js';
import { type Answer, cannotStart, mayNotHaveStarted, probe, probeInFolder } from './run/probe.js';
import { executableOf, interpreterOf } from './run/program-file.js';
import { unclear } from './submission-error.js';

const BOUND_TO_FOLDER = 'its program starts only in the folder where it was built';
const SET_IT_FREE =
  "Build it so that it needs no file of that folder. For a library of its own, --build 'cc -o memMapMgr *.c' may do.";

export interface BuildOutcome {
  /** Whether the build gave the program, gave none, or failed. */
  readonly finding: 'program' | 'no program' | 'no build';
  readonly result: Result;
}

/** The settings of a trial whose build has begun. */
export interface BuiltSettings extends TrialSettings, BuildSettings {
  readonly build: Build;
  /** The folder of that build. */
  readonly builtIn: string;
}

export const failed = (
  finding: BuildOutcome['finding'],
  error: unknown,
  settings: TrialSettings,
): BuildOutcome => ({
  finding,
  result: resultOfError(error, settings),
});

export async function gradeBuilt(path: string, settings: BuiltSettings): Promise<BuildOutcome> {
  const { build, builtIn, folder, options, grader, abort, onStage } = settings;
  let executable: string;
  try {
    executable = executableOf(path);
  } catch (error) {
    suspectMachineOfStopping(path, [], settings);
    return failed('no program', error, settings);
  }
  const verdict = await grader({ executable, builtIn, folder, options }, abort, onStage);
  const result = resultOf(executable, verdict, build);
  if (verdict.dialect === null) build.suspectFlags();
  if (!mayNotHaveStarted(verdict)) return { finding: verdict.dialect ? 'program' : 'no program', result };

  const answer = await probe(executable, settings);
  if (answer.sign !== 'none') return { finding: 'program', result };
  const bound = await boundToItsFolder(executable, answer, settings);
  if (bound !== undefined) return bound;
  if (answer.hasStarted) return { finding: 'no program', result };
  suspectMachineOfStopping(executable, answer.errors, settings);
  return failed('no program', cannotStart(answer), settings);
}

/** For an executable that did not start. The control is to look for its interpreter, and for what its errors name. */
export function suspectMachineOfStopping(
  path: string,
  errors: readonly string[],
  { build, control }: BuiltSettings,
): void {
  const interpreter = interpreterOf(path);
  if (interpreter !== undefined) control.addNeeds([commandNeed(interpreter)]);
  build.suspectMachine(errors.join('\n'));
}

/** Every call is made in a clean folder. A program that gets further among the files of its build may well be right. */
export async function boundToItsFolder(
  executable: string,
  inCleanFolder: Answer,
  settings: BuiltSettings,
): Promise<BuildOutcome | undefined> {
  const { build } = settings;
  const error = unclear(BOUND_TO_FOLDER, SET_IT_FREE, inCleanFolder.errors);
  for (const cwd of new Set([build.cwd, dirname(executable)])) {
    const { sign, hasStarted } = await probeInFolder(executable, cwd, build.libraryFolders(), settings);
    if (sign !== 'none') return failed('program', error, settings);
    if (hasStarted && !inCleanFolder.hasStarted) return failed('no program', error, settings);
  }
  return undefined;
}

function resultOf(executable: string, verdict: Verdict, build: Build): Result {
  const { cwd, failure } = build;
  const name = basename(executable);
  const firstError = failure && (failure.lines[0] ?? failure.message);
  return {
    verdict,
    command: `./${name}`,
    isScript: isScript(executable),
    build: { program: `./${relative(cwd, executable)}`, lines: rebuildLines(build) },
    notes: [
      ...(firstError ? [`The build made the program, but another of its steps failed: ${firstError}`] : []),
      ...(name === 'memMapMgr' ? [] : [`The program is named ${quote(name)}, not memMapMgr.`]),
    ],
  };
}
