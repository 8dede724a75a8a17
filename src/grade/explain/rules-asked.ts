/** The situation of a call and what the rules ask there, in the terms of the program's own reading. */
import { binOf, type Chunk, chunkAround, MAP_SIZE, MAX_REQUEST } from '../../format/layout.js';
import { nameNode } from '../../format/names.js';
import { describeCall } from '../../inspect/explain.js';
import { counted } from '../../syntax.js';
import { situationOf } from '../checks/tasks/task.js';
import { addressFor, sizeFor } from '../convention/convention.js';
import type { JudgedCall } from '../judge/judge.js';
import { allocationAt } from '../judge/legal.js';
import { previousEndingOf } from '../judge/unjudged-call.js';
import { flagOf } from '../plans.js';

/** `after` is the legal result to describe. */
export function rulesAsked(judged: JudgedCall, after: readonly Chunk[]): string {
  const { call, before } = judged;
  if (call.kind === 'create') {
    const old = before.bytes === null ? '' : ' It may instead leave the map that is there just as it was.';
    return `-c must write a map of ${MAP_SIZE} bytes: one free chunk in the last bin, and every other bin header linked to itself.${old}`;
  }
  if (call.kind === 'export') {
    const nothing =
      before.bytes === null
        ? 'It may write nothing only until -i has imported a map.'
        : 'A map is there already, which it may replace or leave as it was.';
    return `-e must leave a valid map in ${call.file}, and an empty one will do. ${nothing}`;
  }
  if (before.chunks.length === 0) {
    const state = before.bytes === null ? 'is missing' : `has only ${before.bytes.length} bytes`;
    return `${call.file} ${state}, so ${flagOf(call)} must end without a crash, and without writing it.`;
  }
  if (call.kind === 'allocate') return askedOfAllocation(call.size, judged, after) + ownBinOf(judged);
  if (call.kind === 'free') return askedOfFree(call.address, judged, after) + ownBinOf(judged);
  if (call.kind === 'stats' && previousEndingOf(judged) !== undefined) {
    return '-s must end normally, leave the file as it was, and print other text for a full map than for an empty one.';
  }
  return `${flagOf(call)} must end normally and leave the file as it was.`;
}

/** The rules name the assignment's bin, but a program with a table of its own is held to that. */
function ownBinOf(judged: JudgedCall): string {
  const { filed, binOf: ownBin } = situationOf(judged);
  if (filed === undefined || ownBin(filed.size) === binOf(filed.size)) return '';
  return ` By this program's own table, it goes to bin ${ownBin(filed.size)} instead.`;
}

function askedOfAllocation(
  size: number,
  { before, convention }: JudgedCall,
  after: readonly Chunk[],
): string {
  if (size < 1 || size >= MAP_SIZE) {
    const must = size === 0 ? 'must change nothing, or take the smallest chunk' : 'must change nothing';
    return `A request of ${size} is not from 1 to ${MAX_REQUEST}, so it ${must}.`;
  }
  const told = sizeFor(size, convention);
  const reading =
    told === size ? '' : `This program counts the tags, so -b ${told} asks it for ${counted(size, 'byte')}. `;
  return reading + describeCall({ kind: 'allocate', size }, before.chunks, after);
}

function askedOfFree(
  dataAddress: number,
  { before, convention }: JudgedCall,
  after: readonly Chunk[],
): string {
  const address = addressFor(dataAddress, convention);
  const reading = convention.hexAddress
    ? `This program reads hex, so -p ${address.toString(16)} is address ${address}. `
    : '';
  if (allocationAt(dataAddress, before.chunks))
    return reading + describeCall({ kind: 'free', address }, before.chunks, after);
  return `${reading}Address ${address} is ${placeOf(chunkAround(before.chunks, address))}, so freeing it must change nothing.`;
}

function placeOf(chunk: Chunk | undefined): string {
  if (chunk === undefined) return 'outside the heap';
  return chunk.used ? `inside ${nameNode(chunk.start)}` : 'free already';
}
