/**
 * Tells the machine's fault from the student's. Before a submission is blamed, the control does what a trivial, right
 * one would do, with the same tools. If that fails too, the machine is at fault.
 */
import { writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { MAX_WRITTEN_BYTES } from '../../grade/program-under-test.js';
import { firstWord } from '../../syntax.js';
import { onPath } from '../run/program-file.js';
import { SubmissionError } from '../submission-error.js';
import { withTemporaryFolder } from '../temporary-folder.js';
import { runBuildCommand } from './build-command.js';
import { firstErrors } from './build-errors.js';

const FILES = {
  Makefile: 'all:\n\techo true >script && chmod +x script && ./script\n',
  'main.c': '#include <stdio.h>\nint main(void) { return puts("right") < 0; }\n',
};
/** A compiler's name, where make shows a command (`gcc -c a.c`) or fails to start one (`make: g++: No such file`). */
const COMPILER = /(?:^|: )((?:cc|gcc|clang|c\+\+|g\+\+|clang\+\+)(?:-\d+)?)[ :]/gm;
const COMMAND_ON_PATH = /^[\w.+-]+$/;

export class Control {
  /** Shell commands, by what each shows that the machine can do. */
  readonly #steps = new Map([
    [
      `write ${MAX_WRITTEN_BYTES / 2 ** 20} MiB in ${tmpdir()}`,
      `head -c ${MAX_WRITTEN_BYTES} /dev/zero >room`,
    ],
  ]);

  /** Makes the control use the tools of a build, as far as its command and its output name them. */
  addToolsOf(command: string, output: string): void {
    const [tool] = firstWord(command.trim());
    if (tool === 'make') this.#steps.set(`make and run a trivial script in ${tmpdir()}`, 'make all');
    else if (COMMAND_ON_PATH.test(tool)) this.#steps.set(`find the command ${tool}`, `command -v ${tool}`);

    const named = Array.from(output.matchAll(COMPILER), ([, name]) => name);
    const compilers = named.length > 0 ? named : ['cc', 'gcc'].filter(onPath);
    for (const compiler of compilers) {
      this.#steps.set(`build and run a trivial program with ${compiler}`, `${compiler} main.c && ./a.out`);
    }
  }

  /** Throws if the machine fails any step just now. */
  verifyMachine(abort: AbortSignal): Promise<void> {
    return withTemporaryFolder(async (folder) => {
      for (const [name, text] of Object.entries(FILES)) writeFileSync(join(folder, name), text);
      for (const [ability, command] of this.#steps) {
        const { failure, output } = await runBuildCommand(command, { cwd: folder, folder, abort });
        if (failure)
          throw new SubmissionError(`this machine cannot ${ability}`, firstErrors(output), 'machine');
      }
    });
  }
}
