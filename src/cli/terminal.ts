import { Output } from '../io/output.js';
import { coloured, type Paint, plain } from '../render/colour.js';
import { printable } from '../render/text.js';

const PROGRESS_INTERVAL_MS = 250;
const CLEAR_LINE = '\r\x1b[K';

/** A program's environment, and the file descriptors of its output. */
export interface ProcessContext {
  readonly env: NodeJS.ProcessEnv;
  readonly stdout: number;
  readonly stderr: number;
}

/** Where a program's results, notes and progress go. */
export class Terminal {
  readonly out: Output;
  readonly #err: Output;
  readonly #env: NodeJS.ProcessEnv;
  readonly #program: string;
  #colour = 'auto';
  #nextProgress = Date.now() + PROGRESS_INTERVAL_MS;
  /** Whether the terminal's last line may hold progress or a prompt. */
  #progressShown = false;

  constructor(program: string, { env, stdout, stderr }: ProcessContext) {
    this.out = new Output(stdout, 'standard output', () => {
      // Results that share a terminal with the progress line must not run into it.
      if (this.#progressShown && this.out.isTerminal) this.clearProgress();
    });
    this.#err = new Output(stderr, 'standard error');
    this.#env = env;
    this.#program = program;
  }

  /** `when` is the value of `--color`. */
  chooseColour(when = 'auto'): void {
    this.#colour = when;
  }

  /** Worked out only when asked for, because Node takes milliseconds to tell whether output is a terminal. */
  get paint(): Paint {
    const isColoured = this.#colour === 'auto' ? this.#wantsColour() : this.#colour === 'always';
    return isColoured ? coloured : plain;
  }

  #wantsColour(): boolean {
    const { NO_COLOR, FORCE_COLOR } = this.#env;
    if (NO_COLOR) return false;
    if (FORCE_COLOR) return FORCE_COLOR !== '0' && FORCE_COLOR !== 'false';
    return this.#takesEscapes(this.out);
  }

  #takesEscapes(output: Output): boolean {
    return this.#env.TERM !== 'dumb' && output.isTerminal;
  }

  /** One line on stderr, after all the results so far. */
  note(message: string): void {
    this.out.flush();
    this.clearProgress();
    this.toStderr(`${this.#program}: ${printable(message)}\n`);
  }

  prompt(): void {
    this.toStderr('> ');
    this.#progressShown = this.#takesEscapes(this.#err);
  }

  /** Shows how a long run is going, a few times a second, if stderr is a terminal that can redraw a line. */
  progress(message: string): void {
    if (Date.now() < this.#nextProgress) return;
    this.#nextProgress = Date.now() + PROGRESS_INTERVAL_MS;
    if (!this.#takesEscapes(this.#err)) return;
    this.toStderr(`${CLEAR_LINE}${printable(message)}...`);
    this.#progressShown = true;
  }

  clearProgress(): void {
    if (this.#progressShown) this.toStderr(CLEAR_LINE);
    this.#progressShown = false;
  }

  /** Writes our own text as it is. Anything that holds a user's words goes through `note`. */
  toStderr(text: string): void {
    try {
      this.#err.write(text);
      this.#err.flush();
    } catch {
      // There is nowhere left to report that stderr is broken.
    }
  }
}
