/** Which bytes of a hex dump's rows to mark. */
import type { Row } from '../../inspect/annotate.js';
import { rowText } from '../../render/hex-dump.js';
import { type Child, h } from '../dom.js';
import type { Mark, MarkedMap } from '../picture/shown-map.js';

/** A fold with more changed rows than this stays folded, and says how many of its bytes changed. */
const MOST_UNFOLDED = 8;

export const marksIn = ({ marks }: MarkedMap, row: Row): Mark[] =>
  marks.filter(({ offset, length }) => offset < row.offset + row.length && row.offset < offset + length);

/** A mark covers whole words, of which a step may have changed only one byte. */
function changedOffsets(map: MarkedMap, row: Row): Set<number> {
  const changed = new Set<number>();
  for (const { offset, length } of marksIn(map, row)) {
    const end = Math.min(offset + length, row.offset + row.length);
    for (let at = Math.max(offset, row.offset); at < end; at++) {
      if (map.analysis.image.bytes[at] !== map.before?.image.bytes[at]) changed.add(at);
    }
  }
  return changed;
}

/** A `repeat` row folds away copies of the row above it. This brings back the copies in which a byte changed. */
export function unfoldChanges(map: MarkedMap, rows: readonly Row[]): Row[] {
  return rows.flatMap((fold, index) => {
    if (fold.kind !== 'repeat') return [fold];
    const above = rows[index - 1];
    const copyAround = (at: number): number => at - ((at - fold.offset) % above.length);
    const changedCopies = new Set([...changedOffsets(map, fold)].map(copyAround));
    if (changedCopies.size > MOST_UNFOLDED) return [fold];

    const parts: Row[] = [];
    let from = fold.offset;
    const foldUpTo = (end: number): void => {
      if (end > from) parts.push({ ...fold, offset: from, length: end - from });
    };
    for (const offset of changedCopies) {
      foldUpTo(offset);
      parts.push({ ...above, offset, problems: [] });
      from = offset + above.length;
    }
    foldUpTo(fold.offset + fold.length);
    return parts;
  });
}

/** A row's bytes in hex and as ASCII, with a mark on each that changed. */
export function markedBytes(map: MarkedMap, row: Row): { hex: Child[]; ascii: Child[] } {
  const { bytes } = map.analysis.image;
  const changed = changedOffsets(map, row);
  const whole = rowText(bytes, row);
  if (changed.size === 0) return { hex: [whole.hex], ascii: [whole.ascii] };
  if (row.kind === 'repeat') return { hex: [whole.hex], ascii: [h('mark', {}, `${changed.size} changed`)] };

  const [hex, ascii]: Child[][] = [[], []];
  for (let offset = row.offset; offset < row.offset + row.length; offset++) {
    const byte = rowText(bytes, { ...row, offset, length: 1 });
    const show = (text: string): Child => (changed.has(offset) ? h('mark', {}, text) : text);
    hex.push(offset === row.offset ? '' : ' ', show(byte.hex));
    ascii.push(show(byte.ascii));
  }
  return { hex, ascii };
}
