/** What a hash table reports as it works, to whoever explains it. */
import type { Handle } from '../pool/mem-manager.js';

/** A look at one slot. Probe 0 looks at the home slot. */
export interface SlotProbe {
  readonly number: number;
  readonly slot: number;
  readonly content: Handle | 'empty' | 'tombstone';
}

/** A walk along a name's path: to find the name, or to find a vacant slot for it. */
export interface PathSearch {
  readonly kind: 'find' | 'place';
  readonly tableSize: number;
  /** The first few probes, and the last. */
  readonly probes: readonly SlotProbe[];
  /** Whether the last probe found what was sought. */
  readonly found: boolean;
}

export type TableEvent =
  | PathSearch
  | { readonly kind: 'hash'; readonly name: string; readonly sum: number }
  /** With one more name the table would be more than half full. */
  | { readonly kind: 'half full'; readonly count: number; readonly size: number }
  /** A move follows for each name, and then `rehashed`, unless one is `stuck`. */
  | { readonly kind: 'double'; readonly size: number }
  | { readonly kind: 'move'; readonly handle: Handle; readonly from: number; readonly to: number }
  | { readonly kind: 'stuck'; readonly handle: Handle }
  | { readonly kind: 'rehashed' }
  | { readonly kind: 'remove'; readonly slot: number };
