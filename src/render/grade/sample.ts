/** What a program's `-s` printed, beside the true figures. */
import type { Sample } from '../../grade/run/printed.js';
import { statsOf } from '../../map/stats.js';
import { counted } from '../../syntax.js';
import { listChunks } from '../diagnosis.js';
import type { Passage } from '../report.js';
import { outputPassage } from './passages.js';

export type SampleReport = Passage;

export function samplePassage({ chunks, lines }: Sample): SampleReport {
  const { usedBytes, freeBytes, overheadBytes, largestFree } = statsOf(chunks);
  const inUse = chunks.filter(({ used }) => used).length;
  return outputPassage(
    `The wording and figures of -s are not judged, so here is a sample. The map was ${listChunks(chunks)}. ` +
      `That is ${usedBytes} bytes in ${counted(inUse, 'chunk')} in use (${usedBytes - overheadBytes} without tags), ` +
      `and ${freeBytes} in ${counted(chunks.length - inUse, 'free chunk')}, the largest of ${largestFree}. ` +
      `-s printed${lines.length === 0 ? ' nothing.' : ':'}`,
    lines,
  );
}
