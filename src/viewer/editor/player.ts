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
  readonly #plot = new Plot((step) => this.#seek(step));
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
  /** The step to show. It has a fraction while playing. */
  #wanted = 0;
  /** When play last advanced; null when paused. */
  #playedAt: number | null = null;
  #framePending = false;
  #isMoving = false;

  constructor(state: PageState) {
    this.#state = state;
    this.#slider.addEventListener('input', () => this.#seek(this.#slider.valueAsNumber));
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
    return this.#playedAt !== null;
  }

  toggle(): void {
    this.#playedAt = this.#playedAt === null ? performance.now() : null;
    if (this.#playedAt !== null && this.#wanted >= this.#state.steps) this.#wanted = 0;
    this.#requestFrame();
  }

  #seek(step: number): void {
    this.#playedAt = null;
    this.#wanted = Math.min(Math.max(step, 0), this.#state.steps);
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
      this.#isMoving = true;
      if (Math.floor(this.#wanted) !== this.#state.current.step) this.#state.goTo(Math.floor(this.#wanted));
      this.#isMoving = false;
    });
  }

  #advance(): void {
    // Going to a report takes the player off the page.
    if (!this.element.isConnected) this.#playedAt = null;
    if (this.#playedAt === null) return;
    const { steps } = this.#state;
    const now = performance.now();
    this.#wanted = Math.min(
      steps,
      this.#wanted + ((now - this.#playedAt) / 1000) * Number(this.#speed.value),
    );
    this.#playedAt = this.#wanted < steps ? now : null;
    this.#requestFrame();
  }

  #draw(): void {
    const { current, steps } = this.#state;
    const { history, step } = current;
    // Whatever else moves the history stops the play.
    if (!this.#isMoving) [this.#wanted, this.#playedAt] = [step, null];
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
