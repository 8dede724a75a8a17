import { survey } from '../check/check.js';
import { NATIVE } from '../format/dialect.js';
import { counted } from '../syntax.js';
import type { Timeline } from '../trace/timeline.js';
import { button, h, panel } from './dom.js';
import { Plot } from './plot.js';
import type { Scene } from './scene.js';

/** In steps a second. */
const SPEEDS = [1, 4, 30, 300, 3000];
/** The first speed is the slowest that plays the trace in about this long. */
const COMFORTABLE_SECONDS = 40;

/** Steps, plays and scrubs through a replay. */
export class Player {
  readonly element: HTMLElement;
  readonly #scene: Scene;
  readonly #timeline: Timeline;
  readonly #plot: Plot;
  readonly #slider: HTMLInputElement;
  readonly #speed = h(
    'select',
    { 'aria-label': 'Speed' },
    ...SPEEDS.map((n) => h('option', { value: n }, `${counted(n, 'step')}/s`)),
  );
  readonly #playButton = button('Play', () => this.toggle(), { class: 'play' });
  readonly #position = h('output');
  readonly #sentence = h('p', { id: 'sentence', 'aria-live': 'polite' });
  /** The step to show. It has a fraction while playing. */
  #wanted = 0;
  #shown = -1;
  /** When play last advanced; null when paused. */
  #playedAt: number | null = null;
  #framePending = false;

  constructor(scene: Scene, timeline: Timeline) {
    this.#scene = scene;
    this.#timeline = timeline;
    const { steps, report } = timeline;
    this.#plot = new Plot(timeline, (step) => this.seek(step));
    this.#slider = h('input', { type: 'range', min: 0, max: steps, value: 0, 'aria-label': 'Step' });
    this.#slider.addEventListener('input', () => this.seek(this.#slider.valueAsNumber));
    this.#speed.value = String(SPEEDS.find((speed) => steps / speed <= COMFORTABLE_SECONDS) ?? SPEEDS.at(-1));
    const tools = [
      h('span', { class: 'hint' }, counted(report.failed, 'failed allocation')),
      this.#position,
      button('Back', () => this.step(-1)),
      this.#playButton,
      button('Next', () => this.step(1)),
      this.#speed,
    ];
    this.element = panel('player', 'Replay', tools, this.#plot.element, this.#slider, this.#sentence);
    this.seek(0);
  }

  step(by: number): void {
    this.seek(Math.floor(this.#wanted) + by);
  }

  seek(step: number): void {
    this.#playedAt = null;
    this.#wanted = Math.min(Math.max(step, 0), this.#timeline.steps);
    this.#requestFrame();
  }

  toggle(): void {
    this.#playedAt = this.#playedAt === null ? performance.now() : null;
    if (this.#playedAt !== null && this.#wanted >= this.#timeline.steps) this.#wanted = 0;
    this.#requestFrame();
  }

  /** However many inputs arrive, only the last before each frame is drawn. */
  #requestFrame(): void {
    if (this.#framePending) return;
    this.#framePending = true;
    requestAnimationFrame(() => {
      this.#framePending = false;
      this.#advance();
      this.#playButton.textContent = this.#playedAt === null ? 'Play' : 'Pause';
      if (Math.floor(this.#wanted) !== this.#shown) this.#draw(Math.floor(this.#wanted));
    });
  }

  #advance(): void {
    if (this.#playedAt === null) return;
    const { steps } = this.#timeline;
    const now = performance.now();
    this.#wanted = Math.min(
      steps,
      this.#wanted + ((now - this.#playedAt) / 1000) * Number(this.#speed.value),
    );
    this.#playedAt = this.#wanted < steps ? now : null;
    this.#requestFrame();
  }

  #draw(step: number): void {
    const { bytes, sentence, focus } = this.#timeline.frameAt(step);
    this.#shown = step;
    this.#slider.valueAsNumber = step;
    this.#position.textContent = `step ${step} of ${this.#timeline.steps}`;
    this.#sentence.textContent = sentence;
    this.#plot.moveTo(step);
    this.#scene.show(survey(bytes, NATIVE), focus ?? this.#scene.selected);
  }
}
