/** What a program did, when that is not what the rules ask. */

export type FaultKind =
  // How it ended
  | 'hang'
  | 'crash'
  /** It left no map, or a wrong new one, or it wrote a file that it should have left alone. */
  | 'file'
  /** `-a` or `-f` has wiped the map, cut it short, or put a new one in its place. */
  | 'wrecked'
  /** What `-s` printed says nothing about the map. */
  | 'output'
  /** It fails on a flag just as on one that does not exist. */
  | 'unwritten'
  // The tags are wrong
  /** It allocated nothing, though there was ample room. */
  | 'refusal'
  /** It passed over the best fit, or took too small a chunk, where a few bytes decide. A slip in rounding does that too. */
  | 'near-miss'
  /** It took some other chunk than the best fit. */
  | 'choice'
  /** The chunk that it made has the wrong size. */
  | 'size'
  | 'split'
  | 'missed-merge'
  /** Any other slip in the tags that the call should write, such as writing none. */
  | 'tags'
  /** It wrote those rightly, and spoilt a tag of some other chunk. */
  | 'other-tag'
  // The tags are right, and the links are not
  | 'unfiled'
  | 'still-filed'
  | 'wrong-bin'
  | 'ring'
  // The tags and the links are right
  | 'data';

export const LINK_FAULTS: readonly FaultKind[] = ['unfiled', 'still-filed', 'wrong-bin', 'ring'];

export interface Fault {
  readonly kind: FaultKind;
  /** What the program did, to complete "The program ...". */
  readonly did: string;
}

/** Whether the program was stopped before its end. */
export const isStop = ({ kind }: Fault): boolean => kind === 'hang' || kind === 'crash';

export const isInFile = (fault: Fault): boolean =>
  !isStop(fault) && fault.kind !== 'output' && fault.kind !== 'unwritten';
