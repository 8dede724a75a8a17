/**
 * Tells the machine's fault from the student's. Before a submission is blamed, the control does what a trivial, right
 * one would do, with the same tools. If that fails too, the machine is at fault. If it lacks only what this student
 * chose, such as clang or <curses.h>, there is no mark, but the rest of the class is in no doubt.
 */
import { writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { MAX_WRITTEN_BYTES } from '../../grade/program-under-test.js';
import { onPath } from '../../io/file-kind.js';
import { withTemporaryFolder } from '../../process/temporary-folder.js';
import { firstWord } from '../../syntax.js';
import { SubmissionError, unclear } from '../submission-error.js';
import { runBuildCommand } from './build-command.js';
import { firstErrors } from './build-errors.js';
import { commandNeed, compilerNeed, compilersIn, MOST_NEEDS, type Need, USUAL_COMPILER } from './needs.js';

const FILES = {
  Makefile: 'all:\n\techo true >script && chmod +x script && ./script\n',
  'main.c': '#include <stdio.h>\nint main(void) { return puts("right") < 0; }\n',
};
const COMMAND_ON_PATH = /^[\w.+-]+$/;

type Step = Pick<Need, 'test' | 'ability'>;

export class Control {
  /** What every submission needs. */
  readonly #basics: Step[] = [
    {
      test: `head -c ${MAX_WRITTEN_BYTES} /dev/zero >room`,
      ability: `write ${MAX_WRITTEN_BYTES / 2 ** 20} MiB in ${tmpdir()}`,
    },
  ];
  /** What this one has chosen, by its name. */
  readonly #needs = new Map<string, Need>();

  /** Makes the control use the tools of a build, as far as its command and its output name them. */
  addToolsOf(command: string, output: string): void {
    const [tool] = firstWord(command.trim());
    if (/\bmake\b/.test(command))
      this.#basics.push({ test: 'make all', ability: `make and run a trivial script in ${tmpdir()}` });
    if (tool !== 'make' && COMMAND_ON_PATH.test(tool)) this.#basics.push(commandNeed(tool));

    const named = compilersIn(output);
    this.addNeeds((named.length > 0 ? named : [USUAL_COMPILER, 'gcc'].filter(onPath)).map(compilerNeed));
  }

  addNeeds(needs: readonly Need[]): void {
    for (const need of needs) {
      if (!this.#needs.has(need.name) && this.#needs.size < MOST_NEEDS) this.#needs.set(need.name, need);
    }
  }

  /** Throws if the machine fails any step just now. */
  verifyMachine(abort: AbortSignal): Promise<void> {
    return withTemporaryFolder(async (folder) => {
      for (const [name, text] of Object.entries(FILES)) writeFileSync(join(folder, name), text);
      const errorsOf = async ({ test }: Step): Promise<string[] | undefined> => {
        const { failure, output } = await runBuildCommand(test, { cwd: folder, folder, abort });
        return failure === undefined ? undefined : firstErrors(output);
      };
      const verify = async (step: Step): Promise<void> => {
        const errors = await errorsOf(step);
        if (errors) throw new SubmissionError(`this machine cannot ${step.ability}`, errors, 'machine');
      };

      for (const step of this.#basics) await verify(step);
      for (const need of this.#needs.values()) {
        const errors = await errorsOf(need);
        if (errors === undefined) continue;
        await verify(compilerNeed(USUAL_COMPILER));
        throw unclear(
          `its build uses ${need.name}, and this machine cannot ${need.ability}`,
          `Install ${need.supply} and grade it again, or change the work to do without ${need.name}.`,
          errors,
        );
      }
    });
  }
}
