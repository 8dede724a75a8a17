import type { Convention } from '../convention/convention.js';
import type { Call } from '../plans.js';
import type { Ending, FoundFile } from '../program-under-test.js';
import type { TimeLimit } from './ending.js';
import type { KnownFile } from './nearest.js';

/** One call that has been made, with all that is needed to judge it. */
export interface UnjudgedCall {
  readonly call: Call;
  readonly convention: Convention;
  readonly before: KnownFile;
  readonly timeLimit: TimeLimit;
  readonly ending: Ending;
  /** The map that it left, and under which name. */
  readonly file: FoundFile | undefined;
  readonly savedAs: string;
  /** The other files that it wrote, if they are about the size of a map. */
  readonly otherFiles: ReadonlyMap<string, FoundFile>;
  /** The calls of its plan that came before it. */
  readonly earlier: readonly PastCall[];
}

export type PastCall = Pick<UnjudgedCall, 'call' | 'ending'>;

/** How the call before this one ended, if that had the same flag. */
export function previousEndingOf({ call, earlier }: UnjudgedCall): Ending | undefined {
  const previous = earlier.at(-1);
  return previous?.call.kind === call.kind ? previous.ending : undefined;
}
