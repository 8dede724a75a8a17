/** Which bytes of a hex dump's rows to mark. */
import type { Row } from '../../inspect/annotate.js';
import { rowText } from '../../render/hex-dump.js';
import { type Child, h } from '../dom.js';
import type { Mark, MarkedMap } from '../picture/shown-map.js';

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
