/** Judges one call: how the program ended, and what it left. */

import { wrongSize } from '../../check/file-size.js';
import { isSameBytes } from '../../format/bytes.js';
import { type Chunk, footerOf, MAP_SIZE, sizeInTag, startOf } from '../../format/layout.js';
import { nameNode } from '../../format/names.js';
import { diffData } from '../../inspect/diff.js';
import { counted } from '../../syntax.js';
import { changesHeap, onlyReads } from '../plans.js';
import type { Ending } from '../program-under-test.js';
import { endingFault } from './ending.js';
import { type Fault, isStop } from './faults.js';
import { legalHeaps } from './legal.js';
import { linkFault } from './link-faults.js';
import { type Comparison, compareWithLegal, type KnownFile } from './nearest.js';
import { tagFault } from './tag-faults.js';
import { ownOutput } from './tool-reports.js';
import { previousEndingOf, type UnjudgedCall } from './unjudged-call.js';
import { unwrittenFault } from './unwritten-flag.js';
import { wreckFault } from './wrecked-map.js';

export interface JudgedCall extends UnjudgedCall {
  /** Null if there is no map to compare. */
  readonly comparison: Comparison | null;
  readonly changedFile: boolean;
  /** What is wrong with the file, even if a crash is the reason. */
  readonly fileFault: Fault | undefined;
  /** What the program is told: a hang or a crash first, and then what else is wrong. */
  readonly faults: readonly Fault[];
}

/** A map with more wrong words than this, some of them tags, is no longer the right map with a slip in it. */
const MOST_SLIPS = 2;
const CHANGED_FILE: Fault = { kind: 'file', did: 'changed the file' };

export function judge(result: UnjudgedCall): JudgedCall {
  const { call, before, file, convention } = result;
  const mustLeaveMap = before.chunks.length > 0 || call.kind === 'create' || call.kind === 'export';
  const isMap = file !== undefined && [MAP_SIZE, convention.savedLength].includes(file.size);
  const comparison = mustLeaveMap && isMap ? compareWithLegal(call, before, file.bytes, convention) : null;
  const changedFile = !isSameBytes(before.bytes, comparison?.found.bytes ?? file?.bytes ?? null);

  let fileFault: Fault | undefined;
  if (comparison !== null) fileFault = mapFault(result, comparison, changedFile);
  else if (mustLeaveMap) fileFault = { kind: 'file', did: insteadOfMap(result) };
  else if (changedFile)
    fileFault = before.bytes ? CHANGED_FILE : { kind: 'file', did: `created ${call.file}` };

  const stopped = endingFault(result.ending, result.timeLimit, fileFault !== undefined);
  // A call that ends normally answers for the loss of its map. One that crashes may have been about to write it.
  if (!stopped && fileFault && mustLeaveMap && !isMap && changesHeap(call))
    fileFault = { ...fileFault, kind: 'wrecked' };
  // If a program was stopped before it saved, that is the whole story.
  const faults = stopped
    ? [stopped, changedFile ? fileFault : undefined]
    : [fileFault ?? outputFault(result) ?? unwrittenFault(result)];
  return {
    ...result,
    comparison,
    changedFile,
    fileFault,
    faults: faults.filter((fault) => fault !== undefined),
  };
}

/** The legal result nearest to the program's, or any if it left no map. */
export const expectedChunks = ({ comparison, call, before, convention }: JudgedCall): readonly Chunk[] =>
  comparison?.legal.chunks ?? legalHeaps(call, before.chunks, convention.splitsHigh)[0];

/** Whether the map is plainly the result that the rules ask for, whatever slips are in it. */
export const isRecognisable = ({ comparison }: JudgedCall): boolean =>
  comparison !== null && (comparison.hasRightTags || comparison.differences.length <= MOST_SLIPS);

/** Whether a call has plainly done its own work, if perhaps with a slip. No check passes without such a call. */
export function didItsWork(judged: JudgedCall): boolean {
  const { call, before, fileFault, ending, faults } = judged;
  if (faults.some(({ kind }) => kind === 'unwritten') || fileFault?.kind === 'wrecked') return false;
  if (judged.comparison === null) return fileFault === undefined;
  // Where the rules ask for no change, the right map with a slip in it is just a changed map.
  const { legal, found, differences } = judged.comparison;
  if (differences.length > 0 && legal.chunks.every((chunk) => before.chunks.includes(chunk))) return false;
  if (call.kind === 'stats') {
    // The text of a crash differs from call to call, so then only stdout counts.
    const previousEnding = previousEndingOf(judged);
    const textOf = (printed: Ending): string => (faults.some(isStop) ? printed.stdout : ownOutput(printed));
    return previousEnding !== undefined && textOf(ending) !== textOf(previousEnding);
  }
  // From an empty heap, or to one, a program that only ever writes a new map would look right too.
  const isEmpty = (chunks: readonly Chunk[]): boolean => chunks.every(({ used }) => !used);
  if (changesHeap(call) && [before.chunks, expectedChunks(judged)].some(isEmpty)) return false;
  // A merge may differ from no merge at all in just two words, so the new size must show in a tag.
  const made = legal.chunks.filter((chunk) => !before.chunks.includes(chunk));
  const showsItsSize = (chunk: Chunk): boolean =>
    [chunk.start, footerOf(chunk)].some((offset) => sizeInTag(found.words.get(offset)) === chunk.size);
  if (call.kind === 'free' && !made.every(showsItsSize)) return false;
  return isRecognisable(judged);
}

export const wroteNothing = ({ file, changedFile, faults }: JudgedCall): boolean =>
  ((file?.size ?? 0) === 0 || !changedFile) && faults.every(({ kind }) => kind === 'file');

/** Links are judged only if the tags are right, and user data only if both are, since one stray write can spoil all three. */
function mapFault(
  { call, before }: UnjudgedCall,
  comparison: Comparison,
  changedFile: boolean,
): Fault | undefined {
  if (onlyReads(call)) return changedFile ? CHANGED_FILE : undefined;
  const { found, legal, hasRightTags, differences } = comparison;
  if (differences.length > 0) {
    const fault = hasRightTags
      ? linkFault(before.chunks, legal.chunks, found)
      : tagFault(call, before.chunks, comparison);
    // Those kinds of fault are slips in allocating and freeing, and a new map has had neither.
    if (!changesHeap(call)) return { ...fault, kind: 'file' };
    return wreckFault(call, before.chunks, comparison) ?? fault;
  }
  return changedFile ? dataFault(before, comparison) : undefined;
}

function dataFault(before: KnownFile, { found, legal }: Comparison): Fault | undefined {
  const [changed] = diffData(legal, found, before.chunks, legal.chunks);
  if (changed === undefined) return undefined;
  const { count, address, offset } = changed;
  const did = `changed ${counted(count, 'byte')} of the user data in ${nameNode(startOf(address))}, first at offset ${offset}`;
  return { kind: 'data', did };
}

function insteadOfMap({ call, file, otherFiles }: UnjudgedCall): string {
  if (file !== undefined) return `left a file that is ${wrongSize(file.bytes, file.size).problem.message}`;
  const [other] = otherFiles.keys();
  return `left no file named ${call.file}${other ? `, but wrote ${other}` : ''}`;
}

function outputFault(result: UnjudgedCall): Fault | undefined {
  const { call, ending } = result;
  const previousEnding = previousEndingOf(result);
  if (call.kind !== 'stats' || previousEnding === undefined) return undefined;
  const output = ownOutput(ending);
  if (output !== ownOutput(previousEnding)) return undefined;
  return { kind: 'output', did: output === '' ? 'printed nothing' : 'printed the same text for both' };
}
