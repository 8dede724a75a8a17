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
import { BOX_HEIGHT, type HeapLayout, ROOM_BESIDE_BINS, type Row } from './heap-layout.js';
import type { ShownMap } from './shown-map.js';

/** In em: how far above a row each arrow runs, and how far to the side it lands, so that the two never coincide. */
const LANE = { forward: 0.85, backward: 1.3 };
const SIDESTEP = { forward: -0.4, backward: 0.4 };
const LANE_BESIDE_BINS = { forward: ROOM_BESIDE_BINS / 8, backward: ROOM_BESIDE_BINS / 2 };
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

/** The part of the arrows that lies in one row. */
export function linkArrows(shown: ShownMap, layout: HeapLayout, { top, bottom, width }: Row): SVGElement {
  const arrows = selectedLinks(shown).flatMap(({ node, direction, target }) =>
    target === null || target === node ? [] : arrow(layout, node, direction, target),
  );
  const viewBox = `0 ${top} ${width} ${bottom - top}`;
  return svg(
    'svg',
    { class: 'arrows', viewBox, preserveAspectRatio: 'none', 'aria-hidden': 'true' },
    ...arrows,
  );
}

/**
 * It runs from the link's word, along the gap above the lower of the two rows, to a bin's cell or a chunk's start.
 * It goes round any bins that lie between:
 *
 *     | bin 0 | bin 1 |
 *   .-------------^
 *   | | bin 9 | bin 10 |
 *   '-------.
 *   | 12 free | 20 in use |
 */
function arrow(layout: HeapLayout, node: number, direction: Direction, target: number): SVGElement {
  const { rows, binRows } = layout;
  const from = layout.locate(linkField(node, direction) + 1);
  const to = layout.locate(isBinHeader(target) ? target + BIN_HEADER_SIZE / 2 : target);
  const toX = to.x + SIDESTEP[direction] + (isBinHeader(target) ? 0 : 2 * SIDESTEP.backward);
  const laneAbove = (row: number): number => rows[row].boxTop - LANE[direction];
  const lane = laneAbove(Math.max(from.row, to.row, binRows));
  const edgeFacingLane = (row: number): number =>
    rows[row].boxTop + (rows[row].boxTop < lane ? BOX_HEIGHT : 0);
  const [fromY, tipY] = [edgeFacingLane(from.row), edgeFacingLane(to.row)];
  const baseY = tipY + Math.sign(lane - tipY) * HEAD_LENGTH;

  const cornersToLane = (row: number, x: number): string[] => {
    if (row >= binRows - 1) return [`${x},${lane}`];
    const [side, under] = [LANE_BESIDE_BINS[direction], laneAbove(row + 1)];
    return [`${x},${under}`, `${side},${under}`, `${side},${lane}`];
  };
  const corners = [...cornersToLane(from.row, from.x), ...cornersToLane(to.row, toX).reverse()];
  const line = `M${from.x},${fromY} ${corners.join(' ')} ${toX},${baseY}`;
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
