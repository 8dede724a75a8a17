/** Calls a program as the grader would. */
import { withTemporaryFolder } from '../../src/process/temporary-folder.js';
import { withProgramUnderTest } from '../../src/submissions/run/program-under-test.js';
import { classroom, NEVER } from './support.js';

const MAP = new Map([['map.bin', Buffer.from('map')]]);
export const MIB = 2 ** 20;

/** Lends `use` a function that calls the program with some arguments. */
export const calling = (executable, use, builtIn = undefined) =>
  withTemporaryFolder((folder) =>
    withProgramUnderTest({ executable, folder, builtIn }, NEVER, (program) =>
      use((args, more = {}) =>
        program({ args, files: MAP, keepsFolder: false, timeLimitMs: 60_000, ...more }),
      ),
    ),
  );

/** The outcome of the last of some shell commands, each of which is one call. */
export function lastOf(commands, more = {}) {
  classroom();
  return calling('/bin/sh', async (call) => {
    for (const command of commands.slice(0, -1)) await call(['-c', command]);
    return call(['-c', commands.at(-1)], more);
  });
}
