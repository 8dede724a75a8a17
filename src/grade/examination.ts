import type { Charges } from './charge.js';
import type { Check } from './checks/checks.js';
import type { FoundConvention } from './convention/find.js';
import type { MistakeFinder } from './mistakes/find-mistakes.js';
import type { Examiner } from './run/examiner.js';
import type { Obstacle } from './run/own-maps.js';
import type { CaseResult } from './run/run-cases.js';
import type { GradeOptions } from './verdict.js';

/** All that the cases have shown of a program. */
export interface Examination {
  readonly checks: readonly Check[];
  readonly options: GradeOptions;
  readonly examiner: Examiner;
  readonly found: FoundConvention;
  readonly results: readonly CaseResult[];
  readonly charges: Charges;
  /** Where it gets stuck on its own maps, if it does. */
  readonly obstacle: Obstacle | undefined;
  readonly mistakes: MistakeFinder;
}
