export { InvalidAddressError, InvalidArgumentError, LimitError, MemMapError } from './errors.js';
export { type CheckReport, checkMap } from './format/check.js';
export type { Dialect } from './format/dialect.js';
export { type Chunk, MAP_SIZE, MAX_REQUEST } from './format/layout.js';
export { DamagedMapError, type Problem, type Rule } from './format/problem.js';
export { type Difference, diffMaps } from './inspect/diff.js';
export { type Change, type Repair, repairMap } from './inspect/repair.js';
export { type Bin, MemoryMap } from './map/memory-map.js';
export type { BinStats, Stats } from './map/stats.js';
