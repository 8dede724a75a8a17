import type { SongVerdict } from '../grade.js';
import { fileLines } from '../run.js';
import { badEnd, shownLine, songNotes } from './words.js';

/** What `--json` prints. A line is null where the output ends, and a crash or the like is told in parentheses. */
export const songVerdictAsData = (verdict: SongVerdict): object => ({
  ok: verdict.failures.length === 0,
  failures: verdict.failures.map((failure) => {
    const { run, right, found } = failure;
    const instead = badEnd(failure);
    return {
      hashSize: run.hashSize,
      blockSize: run.blockSize,
      commands: fileLines(run),
      right: right ?? null,
      found: found === undefined ? (instead === undefined ? null : `(${instead})`) : shownLine(found, right),
    };
  }),
  notes: songNotes(verdict),
});
