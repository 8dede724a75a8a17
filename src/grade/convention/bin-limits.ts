/** A table of bins, as the largest size that each holds. A bin whose limit is not above the one before it holds nothing. */
import {
  ALIGNMENT,
  BIN_COUNT,
  binLimit,
  binOf,
  HEAP_SIZE,
  MAP_SIZE,
  MIN_CHUNK,
} from '../../format/layout.js';

export const ASSIGNED_LIMITS: readonly number[] = Array.from({ length: BIN_COUNT }, (_, bin) =>
  binLimit(bin),
);

/** Each of the assignment's limits but the last, and the next size up. */
export const EDGE_SIZES: readonly number[] = [
  ...new Set(ASSIGNED_LIMITS.slice(0, -1).flatMap((limit) => [limit, limit + ALIGNMENT])),
];

export const binIn = (limits: readonly number[], size: number): number =>
  limits.findIndex((limit) => size <= limit);

/** Such as "bin 7 ends at 60, not 64; bin 8 ends at 124, not 128". */
export function differingLimits(limits: readonly number[]): string {
  const differences = limits.flatMap((limit, bin) => {
    if (limit < MIN_CHUNK || limit === limits[bin - 1]) return `bin ${bin} gets no chunk`;
    if (limit === ASSIGNED_LIMITS[bin]) return [];
    if (limit === MAP_SIZE)
      return `bin ${bin} takes all larger sizes, and does not end at ${ASSIGNED_LIMITS[bin]}`;
    return `bin ${bin} ends at ${limit}, not ${ASSIGNED_LIMITS[bin]}`;
  });
  return differences.join('; ');
}

/** The sizes that this table and the assignment's put into different bins, such as "8-32, 64 or 128". */
export function misfiledSizes(limits: readonly number[]): string {
  const ranges: { least: number; most: number }[] = [];
  for (let size = MIN_CHUNK; size <= HEAP_SIZE; size += ALIGNMENT) {
    if (binIn(limits, size) === binOf(size)) continue;
    const last = ranges.at(-1);
    if (last?.most === size - ALIGNMENT) last.most = size;
    else ranges.push({ least: size, most: size });
  }
  const names = ranges.map(({ least, most }) => (least === most ? `${least}` : `${least}-${most}`));
  return names.join(', ').replace(/, (?=[^,]*$)/, ' or ');
}

export const BIN_LIMITS_HINT =
  "Check how you work out a size's bin. The limits are 8 to 32 in steps of 4, and then 64, 128 and so on up to 65,536. A size equal to a limit goes into that bin, so compare with <=.";
