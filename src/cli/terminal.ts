import { isTerminal, Output, STDERR, STDOUT } from '../io/output.js';
import { coloured, type Paint, plain } from '../render/colour.js';
import { printable } from '../render/text.js';

const PROGRESS_INTERVAL_MS = 250;
const CLEAR_LINE = '\r\x1b[K';

/** Where a program's results, notes and progress go. */
export class Terminal {
  readonly out = new Output(STDOUT, 'standard output', () => this.#beforeResults());
  paint: Paint = plain;
  readonly #err = new Output(STDERR, 'standard error');
  readonly #program: string;
  #nextProgress = Date.now() + PROGRESS_INTERVAL_MS;
  /** Whether the terminal's last line may hold progress or a prompt. */
  #progressShown = false;

  constructor(program: string) {
    this.#program = program;
  }

  /** `when` is the value of `--color`. */
  chooseColour(when = 'auto'): void {
    const { NO_COLOR, TERM } = process.env;
    const wanted = when === 'auto' ? !NO_COLOR && TERM !== 'dumb' && isTerminal(STDOUT) : when === 'always';
    this.paint = wanted ? coloured : plain;
  }

  /** One line on stderr, after all the results so far. */
  note(message: string): void {
    this.out.flush();
    this.clearProgress();
    this.#toStderr(`${this.#program}: ${printable(message)}\n`);
  }

  prompt(): void {
    this.#toStderr('> ');
    this.#progressShown = true;
  }

  /** Shows how a long run is going, a few times a second, if stderr is a terminal. */
  progress(message: string): void {
    if (Date.now() < this.#nextProgress) return;
    this.#nextProgress = Date.now() + PROGRESS_INTERVAL_MS;
    if (!isTerminal(STDERR)) return;
    this.#toStderr(`${CLEAR_LINE}${this.#program}: ${printable(message)}`);
    this.#progressShown = true;
  }

  clearProgress(): void {
    if (this.#progressShown) this.#toStderr(CLEAR_LINE);
    this.#progressShown = false;
  }

  /** Results that share a terminal with the progress line must not run into it. */
  #beforeResults(): void {
    if (this.#progressShown && isTerminal(STDOUT)) this.clearProgress();
  }

  #toStderr(text: string): void {
    try {
      this.#err.write(text);
      this.#err.flush();
    } catch {
      // There is nowhere left to report that stderr is broken.
    }
  }
}
