/** The process that grades one program for `--grade`. It is sent a job, and sends back its progress and the verdict. */
import { grade } from '../../grade/grade.js';
import type { Job, JobNews } from '../../io/graders.js';
import { withSubject } from '../../io/subject.js';

const tell = (news: JobNews): Promise<unknown> => new Promise((sent) => process.send?.(news, sent));
const stop = (): void => void process.kill(process.pid, 'SIGTERM');

process.once('disconnect', stop);
process.once('message', async ({ program, options }: Job) => {
  const onProgress = (stage: string): void => void tell({ stage });
  const news = await withSubject(program, (subject) => grade(subject, { ...options, onProgress })).then(
    (verdict) => ({ verdict }),
    (error: Error) => ({ cause: error.message.replace(`${program}: `, '') }),
  );
  await tell(news);
  process.off('disconnect', stop).disconnect();
});
