/** The process that grades one program for `--grade`. It is sent a request, and sends back its progress and the verdict. */
import { grade } from '../../grade/grade.js';
import type { GraderAnswer, GraderMessage, GraderRequest } from '../../io/grading/grader-process.js';
import { interruptible } from '../../io/grading/interrupts.js';
import { LoadWatch } from '../../io/grading/load-watch.js';
import { withSubject } from '../../io/grading/subject.js';
import { SubmissionError, troubleInWords } from '../../io/grading/submission-error.js';
import { clearAway } from '../../io/grading/temporary-folder.js';

const tell = (message: GraderMessage): Promise<unknown> =>
  new Promise((sent) => process.send?.(message, sent));
const stop = (): void => void process.kill(process.pid, 'SIGTERM');

async function answerTo(request: GraderRequest, abort: AbortSignal): Promise<GraderAnswer> {
  const onProgress = (stage: string): void => void tell({ stage });
  onProgress('starting');
  const load = new LoadWatch();
  try {
    const verdict = await withSubject(request, abort, (subject) =>
      grade(load.watching(subject), { ...request.options, onProgress }),
    );
    return { verdict, mayOweTimeoutToLoad: load.mayOweTimeoutToLoad };
  } catch (error) {
    return error instanceof SubmissionError ? { cause: error.message } : { trouble: troubleInWords(error) };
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
