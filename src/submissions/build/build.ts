/** Builds a copy of one candidate, and tells which executables that has made. */
import { cpSync, existsSync, renameSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { isExecutable } from '../../io/file-kind.js';
import { mayBeRun } from '../binary.js';
import { isProgramName } from '../file-names.js';
import { SubmissionError } from '../submission-error.js';
import { cmakeRecordOn } from '../unpack/cmake.js';
import type { Candidate } from '../unpack/find-work.js';
import { walk } from '../walk.js';
import {
  BUILD_TIME_MS,
  type BuildPlace,
  type BuildRun,
  DOES_NOT_BUILD,
  runBuildCommand,
} from './build-command.js';
import { firstErrors, hasCompilerError } from './build-errors.js';
import type { Control } from './control.js';
import { flagNeedsIn, needsShownBy } from './needs.js';
import { linkedTargets } from './targets.js';

const NAMES_THAT_MAKE_READS = ['GNUmakefile', 'makefile', 'Makefile'];
const SHARED_LIBRARY = /\.(so(\.\d+)*|dylib)$/;

const lacksTarget = (target: string, output: string): boolean =>
  new RegExp(`^make: \\*\\*\\* No rule to make target [\`']${target}'\\.`, 'm').test(output);

export interface BuildSettings extends Omit<BuildPlace, 'cwd'> {
  /** A shell command. Without one, it is `make all`, or `make` where there is no such target. */
  readonly buildCommand?: string;
  readonly control: Control;
}

export interface BuildStep {
  readonly command: string;
  readonly hasFailed: boolean;
}

export class Build {
  readonly candidate: Candidate;
  /** The folder in which the build runs. What it makes may be anywhere in the copy. */
  readonly cwd: string;
  readonly isMakefileRenamed: boolean;
  /** The shell commands that would build the same again. */
  readonly steps: BuildStep[] = [];
  /** The first step that failed, with its first errors. */
  failure: SubmissionError | undefined;
  readonly #root: string;
  readonly #settings: BuildSettings;
  readonly #handedIn: ReadonlySet<string>;
  /** As much of what the steps printed as may tell why there is no program. */
  #output = '';
  #timeLeftMs = BUILD_TIME_MS;

  /** Copies the candidate's layer to the new folder `root`. */
  constructor(candidate: Candidate, root: string, settings: BuildSettings) {
    cpSync(candidate.layer.root, root, { recursive: true, verbatimSymlinks: true, preserveTimestamps: true });
    this.candidate = candidate;
    this.#root = root;
    this.#settings = settings;
    this.#handedIn = new Set(this.#filesInCopy().filter(isExecutable));
    this.cwd = join(root, dirname(candidate.name));
    // A Mac ignores letter case, so its make also reads a MakeFile. Here such a file needs a new name.
    this.isMakefileRenamed =
      candidate.kind === 'makefile' &&
      !NAMES_THAT_MAKE_READS.some((name) => existsSync(join(this.cwd, name)));
    if (this.isMakefileRenamed) renameSync(join(root, candidate.name), join(this.cwd, 'Makefile'));
  }

  async makeAll(): Promise<void> {
    const { buildCommand, control } = this.#settings;
    let command = buildCommand ?? 'make all';
    let run = await this.#run(command);
    if (buildCommand === undefined && lacksTarget('all', run.output)) {
      command = 'make';
      run = await this.#run(command);
    }
    control.addToolsOf(command, run.output);
    if (run.failure === DOES_NOT_BUILD && this.memMapMgr() === undefined) {
      // A step that does not matter may have stopped make, as `rm *.o` does when there are none. Flag i ignores errors.
      command = `export MAKEFLAGS=i; ${command}`;
      const { output } = await this.#run(command);
      this.#record(command, run, output);
    } else this.#record(command, run);
  }

  /** For a makefile whose `all`, or whose first target, leaves memMapMgr out. False if it has no such rule. */
  async makeMemMapMgr(): Promise<boolean> {
    if (!this.#mayMakeMore()) return false;
    const run = await this.#run('make memMapMgr');
    if (lacksTarget('memMapMgr', run.output)) return false;
    this.#record('make memMapMgr', run);
    return true;
  }

  /** The same for a program of another name. Gives the executables that are new. */
  async makeOtherPrograms(): Promise<string[]> {
    if (!this.#mayMakeMore()) return [];
    // With a goal that does not exist, make prints its rules and runs none.
    const { output: rules } = await this.#run('make -pqr no-such-goal');
    const targets = linkedTargets(rules).filter((target) => !existsSync(join(this.cwd, target)));
    if (targets.length === 0) return [];
    const known = this.executables();
    const command = `make -k ${targets.sort().join(' ')}`;
    this.#record(command, await this.#run(command));
    return this.executables().filter((path) => !known.includes(path));
  }

  memMapMgr(): string | undefined {
    return this.#filesMade().find((path) => isProgramName(basename(path)) && isExecutable(path));
  }

  /** The topmost first. */
  executables(): string[] {
    return this.#filesMade().filter((path) => mayBeRun(path) && !SHARED_LIBRARY.test(path));
  }

  /** The folders in which it has made shared libraries. */
  libraryFolders(): string[] {
    const libraries = this.#filesMade().filter((path) => SHARED_LIBRARY.test(path));
    return [...new Set(libraries.map((path) => dirname(path)))];
  }

  /** Has the control look for what the build, or a program that printed `more`, may have lacked. */
  suspectMachine(more = ''): void {
    const output = `${this.#output}\n${more}`;
    this.#settings.control.addNeeds(needsShownBy(output, this.#root, this.candidate.layer.compiled));
  }

  /** For a program that does nothing. A machine may compile with a flag such as -m32, and not run the result. */
  suspectFlags(): void {
    this.#settings.control.addNeeds(flagNeedsIn(this.#output));
  }

  hasFailedToCompile(): boolean {
    return hasCompilerError(this.#output);
  }

  /** The first error that make was told to ignore, as a dash in front of a command tells it. */
  ignoredError(): string[] {
    return firstErrors(/^.*\n.*Error \d+ \(ignored\)$/m.exec(this.#output)?.[0] ?? '');
  }

  #mayMakeMore(): boolean {
    const isStopped = this.failure !== undefined && this.failure.message !== DOES_NOT_BUILD;
    return this.#settings.buildCommand === undefined && !isStopped;
  }

  async #run(command: string): Promise<BuildRun> {
    const { folder, abort } = this.#settings;
    const started = performance.now();
    const run = await runBuildCommand(command, { cwd: this.cwd, folder, abort }, this.#timeLeftMs);
    this.#timeLeftMs -= performance.now() - started;
    return run;
  }

  /** If a step that does not matter stopped make, the real cause shows only in `laterOutput`, from the second run. */
  #record(command: string, { failure, output }: BuildRun, laterOutput = ''): void {
    this.steps.push({ command, hasFailed: failure !== undefined });
    const telling = hasCompilerError(output) ? output : `${output}\n${laterOutput}`;
    this.#output += `\n${telling}`;
    if (failure === undefined) return;
    const errors = firstErrors(
      hasCompilerError(telling) && this.memMapMgr() === undefined ? telling : output,
    );
    this.failure ??= new SubmissionError(failure, errors);
  }

  #filesMade(): string[] {
    return this.#filesInCopy().filter((path) => !this.#handedIn.has(path));
  }

  /** Without the small programs with which CMake tries the compiler. */
  #filesInCopy(): string[] {
    const entries = walk(this.#root, (name) => cmakeRecordOn(name) !== undefined);
    return Array.from(entries, ({ name }) => join(this.#root, name));
  }
}
