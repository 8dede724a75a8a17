import { InvalidArgumentError, MemMapError } from '../errors.js';
import { parseInteger, quote } from '../syntax.js';
import { FlagTable, isFlag, type Options } from './flag-table.js';
import { parseArgv } from './parse-argv.js';
import { explainExtraWord, findPastedFlag, nearestFlags } from './suggestions.js';

/** A wrong call: exit code 2. */
export class UsageError extends MemMapError {
  /** What the user may have meant to type. They are shown after the message. */
  readonly suggestions: readonly string[];

  constructor(message: string, suggestions: readonly string[] = []) {
    super(message);
    this.suggestions = suggestions;
  }
}

export type { Options } from './flag-table.js';

/** A command line, checked against a table of options. */
export class Arguments<Name extends string = string> {
  /** The words that are not flags or their values. */
  readonly operands: readonly string[];
  readonly #argv: readonly string[];
  readonly #options: Options<Name>;
  readonly #flagTable: FlagTable<Name>;
  readonly #values = new Map<Name, string>();

  constructor(argv: readonly string[], options: Options<Name>) {
    this.#argv = argv;
    this.#options = options;
    this.#flagTable = new FlagTable(options);
    const { flags, positional, afterDashes } = parseArgv(argv, this.#flagTable);
    const unknown = positional.filter((word) => this.#flagTable.split(word).name === undefined);
    const pasted = unknown.length > 0 ? findPastedFlag(unknown, this.#flagTable) : undefined;
    if (pasted !== undefined) throw new UsageError(pasted.message, pasted.suggestions);
    this.operands = [...positional.map((word) => this.#operand(word)), ...afterDashes];
    for (const [name, value] of flags) {
      if (value !== undefined) this.#set(name, value);
      else {
        const flag = argv.includes(`--${name}`) ? `--${name}` : this.flag(name);
        throw new UsageError(`${flag} must be followed by its ${options[name].value}`);
      }
    }
  }

  #set(name: Name, value: string): void {
    if (this.has(name)) throw new UsageError(`${this.flag(name)} is given more than once`);
    const { choices } = this.#options[name];
    if (choices !== undefined && !choices.includes(value)) {
      throw new UsageError(`${this.flag(name)} must be one of ${choices.join(', ')}, not ${quote(value)}`);
    }
    this.#values.set(name, value);
  }

  /** A positional word may look like a flag only as `--check=MAP` does: a switch with an operand attached. */
  #operand(word: string): string {
    if (!isFlag(word)) return word;
    const { flag, name, attached = '' } = this.#flagTable.split(word);
    if (name === undefined || this.#options[name].operands === undefined) {
      const message = name === undefined ? `unknown flag ${flag}` : `${flag} takes no value`;
      throw new UsageError(message, nearestFlags(word, this.#flagTable));
    }
    this.#set(name, '');
    return attached;
  }

  /** The error for a call that should have no operands. The first may have lost its flag, one of `takes`. */
  unexpectedOperand(takes: readonly Name[]): UsageError {
    const [word] = this.operands;
    const absent = takes.filter((name) => !this.has(name)).map((name) => this.#options[name]);
    const { message, suggestions } = explainExtraWord(word, this.#argv, absent, this.#flagTable);
    return new UsageError(message, suggestions);
  }

  /** The options given, in order. */
  get names(): Name[] {
    return [...this.#values.keys()];
  }

  has(name: Name): boolean {
    return this.#values.has(name);
  }

  optional(name: Name): string | undefined {
    return this.#values.get(name);
  }

  text(name: Name): string {
    const value = this.#values.get(name);
    if (value === undefined)
      throw new UsageError(`${this.flag(name)} ${this.#options[name].value} is missing`);
    return value;
  }

  integer(name: Name, min?: number, max?: number): number {
    return integerArgument(this.flag(name), this.text(name), min, max);
  }

  /** How a message names an option: `-b` or `--json`. */
  flag(name: Name): string {
    const { short } = this.#options[name];
    return short === undefined ? `--${name}` : `-${short}`;
  }
}

export function integerArgument(what: string, text: string, min?: number, max?: number): number {
  try {
    return parseInteger(what, text, min, max);
  } catch (error) {
    throw error instanceof InvalidArgumentError ? new UsageError(error.message) : error;
  }
}
