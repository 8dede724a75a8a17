import { Output } from '../io/output.js';
import { coloured, type Paint, plain } from '../render/colour.js';
import { printable } from '../render/text.js';

const PROGRESS_INTERVAL_MS = 250;
const CLEAR_LINE = '\r\x1b[K';

/** A program's environment, and the file descriptors of its output. */
export interface Surroundings {
  readonly env: NodeJS.ProcessEnv;
  readonly stdout: number;
  readonly stderr: number;
}

/** Where a program's results, notes and progress go. */
export class Terminal {
  readonly out: Output;
  paint: Paint = plain;
  readonly #err: Output;
  readonly #env: NodeJS.ProcessEnv;
  readonly #program: string;
  #nextProgress = Date.now() + PROGRESS_INTERVAL_MS;
  /** Whether the terminal's last line may hold progress or a prompt. */
  #progressShown = false;

  constructor(program: string, { env, stdout, stderr }: Surroundings) {
    this.out = new Output(stdout, 'standard output', () => this.#beforeResults());
    this.#err = new Output(stderr, 'standard error');
    this.#env = env;
    this.#program = program;
  }

  /** `when` is the value of `--color`. */
  chooseColour(when = 'auto'): void {
    const { NO_COLOR, TERM } = this.#env;
    const wanted = when === 'auto' ? !NO_COLOR && TERM !== 'dumb' && this.out.isTerminal : when === 'always';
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
    if (!this.#err.isTerminal) return;
    this.#toStderr(`${CLEAR_LINE}${this.#program}: ${printable(message)}`);
    this.#progressShown = true;
  }

  clearProgress(): void {
    if (this.#progressShown) this.#toStderr(CLEAR_LINE);
    this.#progressShown = false;
  }

  /** Results that share a terminal with the progress line must not run into it. */
  #beforeResults(): void {
    if (this.#progressShown && this.out.isTerminal) this.clearProgress();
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
