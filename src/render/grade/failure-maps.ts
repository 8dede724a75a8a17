/** The maps of a failure, as the page carries them. */
import type { Dialect } from '../../format/dialect.js';
import type { Failure } from '../../grade/explain/failure.js';
import { type Packed, pack } from '../packed-map.js';

export interface FailureMaps {
  readonly dialect: Dialect;
  /** A map is null where there was none. */
  readonly maps: Readonly<Record<'before' | 'legal' | 'found', Packed | null>>;
}

export function failureMaps({ convention, maps }: Failure): FailureMaps {
  const packed = (bytes: Uint8Array | null): Packed | null => bytes && pack(bytes);
  return {
    dialect: convention.dialect,
    maps: { before: packed(maps.before), legal: packed(maps.legal), found: packed(maps.found) },
  };
}
