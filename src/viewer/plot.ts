import { percent } from '../render/text.js';
import type { Timeline } from '../trace/timeline.js';
import { h, svg } from './dom.js';

const WIDTH = 1000;
const HEIGHT = 100;
const MARGIN = 3;

/** Live bytes and fragmentation over time, with a line at the current step. */
export class Plot {
  readonly element: HTMLElement;
  readonly #timeline: Timeline;
  readonly #cursor = svg('line', { class: 'cursor', y1: 0, y2: HEIGHT });
  readonly #live = h('span', { class: 'key' });
  readonly #fragmentation = h('span', { class: 'key' });

  constructor(timeline: Timeline, onSeek: (step: number) => void) {
    this.#timeline = timeline;
    const live = points(timeline.liveBytes, timeline.report.peakLiveBytes || 1);
    const picture = svg(
      'svg',
      {
        viewBox: `0 0 ${WIDTH} ${HEIGHT}`,
        preserveAspectRatio: 'none',
        role: 'img',
        'aria-label': 'Live bytes and fragmentation over time',
      },
      svg('polygon', { class: 'area', points: `0,${HEIGHT} ${live} ${WIDTH},${HEIGHT}` }),
      svg('polyline', { class: 'live', points: live }),
      svg('polyline', {
        class: 'fragmentation',
        points: points(timeline.fragmentation, timeline.report.peakFragmentation || 1),
      }),
      this.#cursor,
    );
    const seek = ({ buttons, clientX }: PointerEvent): void => {
      const { left, width } = picture.getBoundingClientRect();
      if (buttons === 1) onSeek(Math.round(((clientX - left) / width) * timeline.steps));
    };
    picture.addEventListener('pointerdown', seek);
    picture.addEventListener('pointermove', seek);
    this.element = h('figure', {}, h('figcaption', {}, this.#live, this.#fragmentation), picture);
  }

  moveTo(step: number): void {
    const { steps, liveBytes, fragmentation, report } = this.#timeline;
    for (const end of ['x1', 'x2']) this.#cursor.setAttribute(end, String((step / (steps || 1)) * WIDTH));
    this.#live.replaceChildren(
      h('i', { class: 'live' }),
      `live bytes ${liveBytes[step]} (scale 0 to ${report.peakLiveBytes})`,
    );
    this.#fragmentation.replaceChildren(
      h('i', { class: 'fragmentation' }),
      `fragmentation ${percent(fragmentation[step])} (scale 0 to ${percent(report.peakFragmentation)})`,
    );
  }
}

/** At most about one point for each unit of width, the highest of those that it stands for, so that no peak is lost. */
function points(values: readonly number[], top: number): string {
  const stride = Math.ceil(values.length / WIDTH);
  const shown: string[] = [];
  for (let index = 0; index < values.length; index += stride) {
    const x = (index / (values.length - 1 || 1)) * WIDTH;
    const y =
      HEIGHT - MARGIN - (Math.max(...values.slice(index, index + stride)) / top) * (HEIGHT - 2 * MARGIN);
    shown.push(`${x.toFixed(1)},${y.toFixed(1)}`);
  }
  return shown.join(' ');
}
