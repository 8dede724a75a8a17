/** Calls a program under test. It belongs in a process that `withFileLimit` has started. */
import { join } from 'node:path';
import type { Invocation, ProcessResult, ProgramUnderTest } from '../../grade/program-under-test.js';
import { type Exit, runChild } from '../../process/child.js';
import { killEscapedProcesses } from '../../process/escaped-processes.js';
import { OutputPipe } from '../../process/output-pipe.js';
import { requireRoom } from '../../process/temporary-folder.js';
import { CallFolder } from './call-folder.js';
import { startError } from './program-file.js';

const KEPT_BYTES_PER_STREAM = 2 ** 19;

export interface ProgramSettings {
  readonly executable: string;
  /** The submission's temporary folder. */
  readonly folder: string;
  /** Where it was built, if it was. This path is taken out of what it prints, such as a sanitizer's frames. */
  readonly builtIn?: string;
}

/** Lends `use` the program to call. */
export async function withProgramUnderTest<T>(
  { executable, folder, builtIn }: ProgramSettings,
  abort: AbortSignal,
  use: (program: ProgramUnderTest) => Promise<T>,
): Promise<T> {
  const callFolder = new CallFolder(join(folder, 'call'));
  // A plain copy, as Node would otherwise ask the system for every variable at every call.
  const env = {
    ...process.env,
    // After a leak report, LeakSanitizer would end a program before its output and its open files are flushed.
    LSAN_OPTIONS: `${process.env.LSAN_OPTIONS ?? ''}:exitcode=0`,
    PWD: callFolder.cwd,
    TMPDIR: callFolder.tmp,
  };
  const stdout = new OutputPipe(folder, KEPT_BYTES_PER_STREAM);
  const stderr = new OutputPipe(folder, KEPT_BYTES_PER_STREAM);
  const printedTo = (pipe: OutputPipe): string =>
    builtIn === undefined ? pipe.take() : pipe.take().replaceAll(`${builtIn}/`, '');

  const run = ({ args, timeLimitMs }: Invocation): Promise<Exit> =>
    runChild([executable, ...args], {
      cwd: callFolder.cwd,
      env,
      stdout: stdout.fd,
      stderr: stderr.fd,
      timeLimitMs,
      shouldStop() {
        requireRoom(folder);
        // A program that ignores SIGXFSZ would go on trying.
        return callFolder.oversizedFile() !== null;
      },
      abort,
    }).catch((error) => {
      throw startError(error);
    });

  const call = async (invocation: Invocation): Promise<ProcessResult> => {
    if (!invocation.keepsFolder) callFolder.empty();
    callFolder.put(invocation.files);
    const exit = await run(invocation);
    if (exit.timedOut) killEscapedProcesses(folder);
    const printed = { stdout: printedTo(stdout), stderr: printedTo(stderr) };
    requireRoom(folder);
    callFolder.restore();
    return {
      ending: { ...exit, ...printed, oversizedFile: callFolder.oversizedFile() },
      files: callFolder.read(invocation),
    };
  };

  try {
    return await use(call);
  } finally {
    stdout.close();
    stderr.close();
  }
}
