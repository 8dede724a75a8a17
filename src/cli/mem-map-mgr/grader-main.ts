/** The process that grades one program for `--grade`. It is sent a job, and sends back its progress and the verdict. */
import { grade } from '../../grade/grade.js';
import type { Job, JobNews } from '../../io/grading/jobs.js';
import { commandFor } from '../../io/grading/program-file.js';
import { withSubject } from '../../io/grading/subject.js';

const tell = (news: JobNews): Promise<unknown> => new Promise((sent) => process.send?.(news, sent));
const stop = (): void => void process.kill(process.pid, 'SIGTERM');

process.once('disconnect', stop);
process.once('message', async ({ submission: program, options }: Job) => {
  const onProgress = (stage: string): void => void tell({ stage });
  const news = await withSubject(program, (subject) => grade(subject, { ...options, onProgress })).then(
    (verdict) => ({ verdict, command: commandFor(program), notes: [] }),
    (error: Error) => ({ cause: error.message.replace(`${program}: `, ''), lines: [] }),
  );
  await tell(news);
  process.off('disconnect', stop).disconnect();
});
