import type { StepTotals } from '../../history/history.js';
import { percent } from '../../render/text.js';
import { h, key, svg } from '../dom.js';

const WIDTH = 1000;
const HEIGHT = 100;
const MARGIN = 3;

/** Live bytes and fragmentation over time, with a line at the current step. */
export class Plot {
  readonly element = svg('svg', {
    viewBox: `0 0 ${WIDTH} ${HEIGHT}`,
    preserveAspectRatio: 'none',
    role: 'img',
    'aria-label': 'Live bytes and fragmentation over time',
  });
  readonly legend = h('span', { class: 'legend' });
  readonly #cursor = svg('line', { class: 'cursor', y1: 0, y2: HEIGHT });
  #totals: readonly StepTotals[] = [];
  #peak = { liveBytes: 0, fragmentation: 0 };

  constructor(onSeek: (step: number) => void) {
    const seek = ({ buttons, clientX }: PointerEvent): void => {
      const { left, width } = this.element.getBoundingClientRect();
      if (buttons === 1) onSeek(Math.round(((clientX - left) / width) * (this.#totals.length - 1)));
    };
    this.element.addEventListener('pointerdown', seek);
    this.element.addEventListener('pointermove', seek);
  }

  draw(totals: readonly StepTotals[]): void {
    this.#totals = totals;
    const line = (figure: 'liveBytes' | 'fragmentation'): string => {
      const values = totals.map((step) => step[figure]);
      this.#peak[figure] = values.reduce((a, b) => Math.max(a, b));
      return outline(values, this.#peak[figure] || 1);
    };
    const live = line('liveBytes');
    this.element.replaceChildren(
      svg('polygon', { class: 'area', points: `0,${HEIGHT} ${live} ${WIDTH},${HEIGHT}` }),
      svg('polyline', { class: 'live', points: live }),
      svg('polyline', { class: 'fragmentation', points: line('fragmentation') }),
      this.#cursor,
    );
  }

  moveTo(step: number): void {
    const { liveBytes, fragmentation } = this.#totals[step];
    for (const end of ['x1', 'x2'])
      this.#cursor.setAttribute(end, String((step / (this.#totals.length - 1 || 1)) * WIDTH));
    this.legend.replaceChildren(
      key('live', `live bytes ${liveBytes} (peak ${this.#peak.liveBytes})`),
      key(
        'fragmentation',
        `fragmentation ${percent(fragmentation)} (peak ${percent(this.#peak.fragmentation)})`,
      ),
    );
  }
}

/** At most about one point for each unit of width, the highest of those that it stands for, so that no peak is lost. */
function outline(values: readonly number[], top: number): string {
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
