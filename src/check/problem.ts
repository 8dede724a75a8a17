import { MemMapError, requireThat } from '../errors.js';

/** The names of the rules that a map can break. They are stable: scripts may match on them. */
export type Rule =
  | 'file-size'
  | 'dialect'
  | 'bad-size'
  | 'tag-mismatch'
  | 'bin-headers'
  | 'link-nowhere'
  | 'link-to-used'
  | 'forward-link'
  | 'backward-link'
  | 'loop'
  | 'unmerged'
  | 'wrong-bin'
  | 'bin-order'
  | 'not-in-bin';

/** One broken rule. */
export interface Problem {
  readonly rule: Rule;
  /** The offset of the word at fault. */
  readonly offset: number;
  /** What was expected there, and what was found. */
  readonly message: string;
}

/** A problem as the checker finds it. */
export interface FoundProblem extends Problem {
  /** The offsets of the other words that it covers, such as the header of the first of two unmerged chunks. */
  readonly alsoAt?: readonly number[];
}

/** Whether a problem is a bad tag or link, and not merely the wrong kind of file. */
export const isDamage = ({ rule }: Problem): boolean => rule !== 'file-size' && rule !== 'dialect';

/** Bytes that break the rules of the format. */
export class DamagedMapError extends MemMapError {
  override name = 'DamagedMapError';
  /** Every broken rule, the root cause first. */
  readonly problems: readonly Problem[];

  constructor(problems: readonly Problem[]) {
    requireThat(
      Array.isArray(problems) && problems[0]?.rule !== undefined,
      'problems',
      'a list of one or more',
      problems,
    );
    const [{ rule, offset, message }] = problems;
    super(isDamage(problems[0]) ? `damaged map: ${rule} at ${offset}: ${message}` : message);
    this.problems = problems;
  }
}
