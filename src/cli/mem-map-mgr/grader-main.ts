/** The process that grades one program for `--grade`. It is sent a request, and sends back its progress and the verdict. */
import { grade } from '../../grade/grade.js';
import { ungraded, type Verdict } from '../../grade/verdict.js';
import { interruptible } from '../../process/interrupts.js';
import { clearAway } from '../../process/temporary-folder.js';
import type { GraderMessage, GraderRequest } from '../../submissions/run/grader-process.js';
import { withProgramUnderTest } from '../../submissions/run/program-under-test.js';
import { causeOf } from '../../submissions/submission-error.js';

const tell = (message: GraderMessage): Promise<unknown> =>
  new Promise((sent) => process.send?.(message, sent));
const stop = (): void => void process.kill(process.pid, 'SIGTERM');

async function answerTo(request: GraderRequest, abort: AbortSignal): Promise<Verdict> {
  const onProgress = (stage: string): void => void tell(stage);
  onProgress('Starting the program');
  const options = { ...request.options, onProgress };
  try {
    return await withProgramUnderTest(request, abort, (program) => grade(program, options));
  } catch (error) {
    return ungraded(causeOf(error), options);
  } finally {
    // The folder is the parent's to remove, unless the parent has been killed.
    if (!process.connected) clearAway(request.folder);
  }
}

process.once('disconnect', stop);
process.once('message', async (request: GraderRequest) => {
  await tell(await interruptible((abort) => answerTo(request, abort)));
  process.off('disconnect', stop).disconnect();
});
