/** What a program's `-s` printed, beside the true figures. */
import type { Sample } from '../../grade/run/printed.js';
import { statsOf } from '../../map/stats.js';
import { counted } from '../../syntax.js';
import { listChunks } from '../diagnosis.js';
import type { Passage } from '../report.js';
import { outputPassage } from './passages.js';

export interface SampleReport extends Passage {
  /** The part of the text that gives the map and its true figures. A class page says it once, above everyone's lines. */
  readonly figures: string;
}

export function samplePassage({ chunks, lines }: Sample): SampleReport {
  const { usedBytes, freeBytes, overheadBytes, largestFree } = statsOf(chunks);
  const inUse = chunks.filter(({ used }) => used).length;
  const figures =
    `The map was ${listChunks(chunks)}. ` +
    `That is ${usedBytes} bytes in ${counted(inUse, 'chunk')} in use (${usedBytes - overheadBytes} without tags), ` +
    `and ${freeBytes} in ${counted(chunks.length - inUse, 'free chunk')}, the largest of ${largestFree}.`;
  const text =
    `The wording and figures of -s are not judged, so here is a sample. ${figures} ` +
    `-s printed${lines.length === 0 ? ' nothing.' : ':'}`;
  return { ...outputPassage(text, lines), figures };
}
