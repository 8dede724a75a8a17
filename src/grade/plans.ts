/** What the grader does to a program: calls, and the maps that it writes for them. */
import type { Chunk } from '../format/layout.js';

/** How a call is typed, where that is not as the assignment has it. */
export interface Spelling {
  /** In place of the call's own flag. */
  readonly flag?: string;
  /** In place of the number after `-b` or `-p`. */
  readonly number?: string;
  /** As in `-b 16 -a map.bin`. */
  readonly isNumberFirst?: boolean;
  /** As in `-amap.bin -b16`. */
  readonly areValuesAttached?: boolean;
  /** Further arguments, at the end. */
  readonly more?: readonly string[];
}

/** One call of the program under test, on the map named `file`. */
export type Call = { readonly file: string; readonly spelling?: Spelling } & (
  | { readonly kind: 'create' | 'import' | 'stats' }
  /** With `from`, the same call imports that map first. */
  | { readonly kind: 'export'; readonly from?: string }
  | { readonly kind: 'allocate'; readonly size: number }
  /** The address is that of the user data, however the program wants to be told it. */
  | { readonly kind: 'free'; readonly address: number }
);

export type Step =
  | Call
  /** Frees what an earlier step allocated, wherever the program chose to put that. */
  | { readonly kind: 'free-result'; readonly file: string; readonly of: Step }
  /** The grader writes a map of these chunks. */
  | { readonly kind: 'write'; readonly file: string; readonly chunks: readonly Chunk[] }
  /** The grader cuts the map short. */
  | { readonly kind: 'cut'; readonly file: string; readonly length: number };

/** What to do, from an empty folder. */
export type Plan = readonly Step[];

/** The flag of each call is the first letter of its name. */
export const flagOf = ({ kind }: Pick<Call, 'kind'>): string => `-${kind[0]}`;

/** The flag that the program is given. An experiment may give it another than the call's own. */
export const typedFlagOf = (call: Call): string => call.spelling?.flag ?? flagOf(call);

/** The flag that gives `-a` or `-f` its number. */
export const numberFlagOf = ({ kind }: Pick<Call, 'kind'>): string => (kind === 'free' ? '-p' : '-b');

export const changesHeap = ({ kind }: Call): boolean => kind === 'allocate' || kind === 'free';

export const onlyReads = ({ kind }: Call): boolean => kind === 'import' || kind === 'stats';
