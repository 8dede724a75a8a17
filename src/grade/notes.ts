/** Two things that cost nothing, but would trip up whoever uses the program. */
import { addressOf } from '../format/layout.js';
import { addressText, argumentsOf, type Convention } from './convention/convention.js';
import { expectedChunks } from './judge/judge.js';
import type { Call, Spelling } from './plans.js';
import type { Examiner } from './run/examiner.js';
import type { CaseResult } from './run/run-cases.js';

export interface UnfreeableNote {
  /** A call of `-a`, and the address as it printed it. */
  readonly args: readonly string[];
  readonly printed: string;
  /** What `-f` must be given in its place. */
  readonly works: string;
}

/** It makes no call if `-a` prints an address just as `-f` is known to take it. */
export async function unfreeableNoteOf(examiner: Examiner): Promise<UnfreeableNote | undefined> {
  const address = examiner.addresses.unlikeWhatFreeTakes;
  if (address === undefined) return undefined;
  const { judged, made, texts } = address;
  const { file } = judged.call;
  const free: Call = { kind: 'free', file, address: addressOf(made.start) };
  const isFreedBy = async (spelling: Spelling): Promise<boolean> => {
    const write = { kind: 'write', file, chunks: expectedChunks(judged) } as const;
    const { last } = await examiner.runToEnd([write, { ...free, spelling }], judged.convention);
    return last.fileFault === undefined;
  };
  for (const number of texts) if (await isFreedBy({ number })) return undefined;
  // If -f cannot free it in any form, that is a failure of its own.
  if (!(await isFreedBy({}))) return undefined;
  return {
    args: argumentsOf(judged.call, judged.convention),
    printed: texts[0],
    works: addressText(free.address, judged.convention),
  };
}

export interface ExitCodeNote {
  /** How many cases did their work, and how many of them did not exit with 0. */
  readonly calls: number;
  readonly nonZero: number;
  readonly example: { readonly args: readonly string[]; readonly exitCode: number | null };
}

export function exitCodeNoteOf(
  results: readonly CaseResult[],
  convention: Convention,
): ExitCodeNote | undefined {
  const working = results.filter(hasWorked);
  const nonZero = working.filter(({ exitCode }) => exitCode !== 0);
  if (nonZero.length === 0) return undefined;
  const [{ situation, exitCode }] = nonZero;
  const example = { args: argumentsOf(situation.call, convention), exitCode };
  return { calls: working.length, nonZero: nonZero.length, example };
}

/** A call that rightly refuses has every reason to exit with another code. Whether -i has done its work cannot be seen. */
function hasWorked({ situation: { call, chunks }, faults, changedFile, didItsWork }: CaseResult): boolean {
  if (faults.length > 0) return false;
  return call.kind === 'stats' ? didItsWork && chunks.length > 0 : changedFile;
}
