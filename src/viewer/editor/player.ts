import type { MapHistory } from '../../history/history.js';
import { counted } from '../../syntax.js';
import { button, h, panel } from '../dom.js';
import type { PageState } from './page-state.js';
import { Plot } from './plot.js';

/** In steps a second. */
const SPEEDS = [1, 4, 30, 300, 3000];
/** The first speed is the slowest that plays the trace in about this long. */
const COMFORTABLE_SECONDS = 40;

/** Steps, plays and scrubs through a history that began as a trace. */
export class Player {
  readonly element: HTMLElement;
  readonly #state: PageState;
  readonly #plot = new Plot((step) => this.#state.goTo(step));
  readonly #slider = h('input', { type: 'range', min: 0, 'aria-label': 'Step' });
  readonly #speed = h(
    'select',
    { 'aria-label': 'Speed' },
    ...SPEEDS.map((n) => h('option', { value: n }, `${counted(n, 'step')}/s`)),
  );
  readonly #playButton = button('Play', () => this.toggle(), { class: 'play' });
  readonly #position = h('span', { id: 'position' });
  readonly #failures = h('span', { class: 'hint' });
  /** The history and its last step when they were plotted. An action by hand replaces that step. */
  #plotted: readonly [MapHistory?, unknown?] = [];
  /** The animation frame that Play is waiting for; null when paused. */
  #nextFrame: number | null = null;

  constructor(state: PageState) {
    this.#state = state;
    this.#slider.addEventListener('input', () => state.goTo(this.#slider.valueAsNumber));
    const controls = h(
      'span',
      { class: 'group controls' },
      button('Back', () => state.goBy(-1)),
      this.#playButton,
      button('Next', () => state.goBy(1)),
      this.#speed,
    );
    const tools = [controls, this.#position, this.#failures, this.#plot.legend];
    this.element = panel('player', 'Replay', tools, this.#plot.element, this.#slider);
    state.onStep(() => this.#draw());
  }

  get isPlaying(): boolean {
    return this.#nextFrame !== null;
  }

  toggle(): void {
    if (this.isPlaying) this.#pause();
    else this.#playFrom(this.#state.current.step < this.#state.steps ? this.#state.current.step : 0);
  }

  #pause(): void {
    if (this.#nextFrame !== null) cancelAnimationFrame(this.#nextFrame);
    this.#nextFrame = null;
    this.#playButton.textContent = 'Play';
  }

  /** `position` is a step with a fraction, since a slow replay takes many frames over one step. */
  #playFrom(position: number): void {
    const state = this.#state;
    const startedAt = performance.now();
    if (Math.floor(position) !== state.current.step) state.goTo(Math.floor(position));
    this.#playButton.textContent = 'Pause';
    this.#nextFrame = requestAnimationFrame(() => {
      const seconds = (performance.now() - startedAt) / 1000;
      // Going to a report takes the player off the page.
      if (state.current.step === state.steps || !this.element.isConnected) this.#pause();
      else this.#playFrom(position + seconds * Number(this.#speed.value));
    });
  }

  #draw(): void {
    const { current, steps } = this.#state;
    const { history, step } = current;
    // Any move through the history stops the play. After a move of its own, the play goes on again.
    this.#pause();
    this.element.hidden = !current.isReplay;
    if (!current.isReplay) return;
    if (this.#plotted[0] !== history) {
      this.#speed.value = String(
        SPEEDS.find((speed) => steps / speed <= COMFORTABLE_SECONDS) ?? SPEEDS.at(-1),
      );
    }
    if (this.#plotted[0] !== history || this.#plotted[1] !== history.totals[steps]) {
      const failed = history.actions.filter(
        ({ kind }, i) => kind !== 'nothing' && !history.totals[i + 1].isDone,
      );
      this.#failures.textContent = counted(failed.length, 'failed allocation');
      this.#slider.max = String(steps);
      this.#plot.draw(history.totals);
      this.#plotted = [history, history.totals[steps]];
    }
    this.#slider.valueAsNumber = step;
    this.#position.textContent = `step ${step} of ${steps}`;
    // As wide as it will ever be, so that its line wraps alike at every step.
    this.#position.style.minWidth = `${`step ${steps} of ${steps}`.length}ch`;
    this.#plot.moveTo(step);
  }
}
