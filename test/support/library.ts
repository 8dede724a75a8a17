import * as built from '../../dist/lib/index.js';
import * as source from '../../src/index.js';

/** The build rewrites the allocator's code (see inline.config.ts), so its property tests run on both. */
export const LIBRARIES = [
  ['the source', source],
  ['the build', built],
];
