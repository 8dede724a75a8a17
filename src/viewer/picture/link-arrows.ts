import {
  BIN_HEADER_SIZE,
  binAt,
  binHeader,
  DIRECTIONS,
  type Direction,
  isBinHeader,
  linkField,
} from '../../format/layout.js';
import { svg } from '../dom.js';
import { BOX_HEIGHT, type HeapLayout } from './heap-layout.js';
import type { ShownMap } from './shown-map.js';

/** In em: how far above a row each arrow runs, and how far to the side it lands, so that the two never coincide. */
const LANE = { forward: 0.85, backward: 1.3 };
const SIDESTEP = { forward: -0.4, backward: 0.4 };
const DOT_RADIUS = 0.2;
const HEAD_LENGTH = 0.55;
const HEAD_HALF_WIDTH = 0.33;

/** One of the two links of the selected free chunk or bin header. */
export interface SelectedLink {
  readonly node: number;
  readonly direction: Direction;
  /** Null if the word names no node. */
  readonly target: number | null;
}

/** A chunk in use has none. */
export function selectedLinks({ map, chunk, selected }: ShownMap): SelectedLink[] {
  if (chunk?.used) return [];
  const node = chunk?.start ?? binHeader(binAt(selected));
  return DIRECTIONS.map((direction) => ({
    node,
    direction,
    target: map.analysis.image.follow(node, direction),
  }));
}

export function linkArrows(shown: ShownMap, layout: HeapLayout): SVGElement[] {
  return selectedLinks(shown).flatMap(({ node, direction, target }) =>
    target === null || target === node ? [] : arrow(layout, node, direction, target),
  );
}

/** It runs from the link's word, along the gap above the lower of the two rows, to a bin's cell or a chunk's start. */
function arrow(layout: HeapLayout, node: number, direction: Direction, target: number): SVGElement {
  const from = layout.locate(linkField(node, direction) + 1);
  const to = layout.locate(isBinHeader(target) ? target + BIN_HEADER_SIZE / 2 : target);
  const toX = to.x + SIDESTEP[direction] + (isBinHeader(target) ? 0 : 2 * SIDESTEP.backward);
  const lane = layout.topOf(Math.max(from.row, to.row, layout.binRows)) - LANE[direction];
  const edgeFacingLane = (row: number): number =>
    layout.topOf(row) + (layout.topOf(row) < lane ? BOX_HEIGHT : 0);
  const [fromY, tipY] = [edgeFacingLane(from.row), edgeFacingLane(to.row)];
  const baseY = tipY + Math.sign(lane - tipY) * HEAD_LENGTH;
  const line = `M${from.x} ${fromY}V${lane}H${toX}V${baseY}`;
  return svg(
    'g',
    { class: `arrow ${direction}`, 'data-target': target },
    svg('path', { class: 'halo', d: line }),
    svg('path', { d: line }),
    svg('circle', { cx: from.x, cy: fromY + Math.sign(lane - fromY) * DOT_RADIUS, r: DOT_RADIUS }),
    svg('polygon', {
      points: `${toX},${tipY} ${toX - HEAD_HALF_WIDTH},${baseY} ${toX + HEAD_HALF_WIDTH},${baseY}`,
    }),
  );
}
