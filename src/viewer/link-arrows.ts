import {
  binAt,
  binHeader,
  DIRECTIONS,
  type Direction,
  isBinHeader,
  linkField,
  WORD,
} from '../format/layout.js';
import { svg } from './dom.js';
import type { HeapRows } from './heap-rows.js';
import type { Scene } from './scene.js';

/** The share of a row's height that its bar takes. Arrows run in the rest. */
const BAR = 0.56;

/** The selected node's two links, as arrows over the rows: forward from the top of its bar, backward from below. */
export function linkArrows(scene: Scene, rows: HeapRows, width: number, pitch: number): SVGElement[] {
  const node = selectedNode(scene);
  if (node === null) return [];
  return DIRECTIONS.flatMap((direction) => {
    const target = scene.survey.image.follow(node, direction);
    if (target === null || target === node) return [];
    const side = direction === 'forward' ? -1 : 1;
    const [from, to] = [linkField(node, direction) + 1, isBinHeader(target) ? target + WORD : target + 1].map(
      (offset) => {
        const { row, across } = rows.place(offset);
        return { x: across * width, y: (row + 0.5 + (side * BAR) / 2) * pitch };
      },
    );
    const bend = side * pitch * 0.34;
    const curve = `M${from.x} ${from.y} C${from.x} ${from.y + bend} ${to.x} ${to.y + bend} ${to.x} ${to.y}`;
    return svg(
      'g',
      { class: `arrow ${direction}`, 'data-target': target },
      svg('path', { class: 'halo', d: curve }),
      svg('path', { d: curve }),
      svg('circle', { cx: from.x, cy: from.y, r: 3.5 }),
      svg('polygon', {
        points: `${to.x},${to.y - side * 5} ${to.x - 6},${to.y + side * 5} ${to.x + 6},${to.y + side * 5}`,
      }),
    );
  });
}

/** Where a link of the selected node leads, for the legend; empty if it has no links. */
export function linkLegend(scene: Scene, direction: Direction): string {
  const node = selectedNode(scene);
  if (node === null) return '';
  const target = scene.survey.image.follow(node, direction);
  if (target === null) return `${direction} link to nowhere`;
  return `${direction} link to ${isBinHeader(target) ? `bin ${binAt(target)}` : target}`;
}

/** The selected free chunk or bin header. Null for a chunk in use, which has no links. */
const selectedNode = ({ chunk, selected }: Scene): number | null =>
  chunk?.used ? null : (chunk?.start ?? binHeader(binAt(selected)));
