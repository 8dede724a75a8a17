/**
 * Tells the machine's fault from the student's. Before a submission is blamed, the control does what a trivial, right
 * one would do, with the same tools. If that fails too, the machine is at fault. If it lacks only a tool that
 * this student chose, such as clang, there is no mark, but the rest of the class is in no doubt.
 */
import { writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { MAX_WRITTEN_BYTES } from '../../grade/program-under-test.js';
import { onPath } from '../../io/file-kind.js';
import { withTemporaryFolder } from '../../process/temporary-folder.js';
import { firstWord } from '../../syntax.js';
import { SubmissionError } from '../submission-error.js';
import { runBuildCommand } from './build-command.js';
import { firstErrors } from './build-errors.js';

const FILES = {
  Makefile: 'all:\n\techo true >script && chmod +x script && ./script\n',
  'main.c': '#include <stdio.h>\nint main(void) { return puts("right") < 0; }\n',
};
/** A compiler's name, where make shows a command (`gcc -c a.c`) or fails to start one (`make: g++: No such file`). */
const COMPILER = /(?:^|: )((?:cc|gcc|clang|c\+\+|g\+\+|clang\+\+)(?:-\d+)?)[ :]/gm;
/** How make and the shells say that there is no such command. A relative path would be the student's own file. */
const NOT_FOUND =
  /^(?:make(?:\[\d+\])?|\S*sh): (?:(?:line )?\d+: )?([\w+-][\w.+-]*|\/[\w./+-]+): (?:No such file or directory|(?:[Cc]ommand )?not found)$/gm;
const COMMAND_ON_PATH = /^[\w.+-]+$/;
const USUAL_COMPILER = 'cc';

/** A shell command, and what it shows that the machine can do. */
type Step = readonly [ability: string, command: string];

const compiling = (compiler: string): Step => [
  `build and run a trivial program with ${compiler}`,
  `${compiler} main.c && ./a.out`,
];
const finding = (tool: string): Step => [`find the command ${tool}`, `command -v ${tool}`];

export class Control {
  /** What every submission needs. */
  readonly #basics: Step[] = [
    [
      `write ${MAX_WRITTEN_BYTES / 2 ** 20} MiB in ${tmpdir()}`,
      `head -c ${MAX_WRITTEN_BYTES} /dev/zero >room`,
    ],
  ];
  /** What this one has chosen, by the tool's name. */
  readonly #choices = new Map<string, Step>();

  /** Makes the control use the tools of a build, as far as its command and its output name them. */
  addToolsOf(command: string, output: string): void {
    const [tool] = firstWord(command.trim());
    if (/\bmake\b/.test(command))
      this.#basics.push([`make and run a trivial script in ${tmpdir()}`, 'make all']);
    if (tool !== 'make' && COMMAND_ON_PATH.test(tool)) this.#basics.push(finding(tool));

    const named = Array.from(output.matchAll(COMPILER), ([, name]) => name);
    const compilers = named.length > 0 ? named : [USUAL_COMPILER, 'gcc'].filter(onPath);
    for (const compiler of compilers) this.#choices.set(compiler, compiling(compiler));
  }

  /** For a build that made no program. The student's own machine may have what this one lacks. */
  addCommandsNotFoundIn(output: string): void {
    for (const [, tool] of output.matchAll(NOT_FOUND)) {
      if (!this.#choices.has(tool)) this.#choices.set(tool, finding(tool));
    }
  }

  /** Throws if the machine fails any step just now. */
  verifyMachine(abort: AbortSignal): Promise<void> {
    return withTemporaryFolder(async (folder) => {
      for (const [name, text] of Object.entries(FILES)) writeFileSync(join(folder, name), text);
      const errorsOf = async ([, command]: Step): Promise<string[] | undefined> => {
        const { failure, output } = await runBuildCommand(command, { cwd: folder, folder, abort });
        return failure === undefined ? undefined : firstErrors(output);
      };
      const verify = async (step: Step): Promise<void> => {
        const errors = await errorsOf(step);
        if (errors) throw new SubmissionError(`this machine cannot ${step[0]}`, errors, 'machine');
      };

      for (const step of this.#basics) await verify(step);
      for (const [tool, step] of this.#choices) {
        const errors = await errorsOf(step);
        if (errors === undefined) continue;
        await verify(compiling(USUAL_COMPILER));
        throw new SubmissionError(
          `its build uses ${tool}, and this machine cannot ${step[0]}`,
          errors,
          'unclear',
          `Install ${tool} and grade it again, or change the build to do without ${tool}.`,
        );
      }
    });
  }
}
