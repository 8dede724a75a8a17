import parse from 'yargs-parser';
import { InvalidArgumentError, MemMapError } from '../errors.js';
import { parseInteger, quote } from '../syntax.js';

/** A wrong call: exit code 2. */
export class UsageError extends MemMapError {}

/** A row of a program's table of options, from which parsing, help and completion all come. */
export interface Option {
  readonly short?: string;
  /** What help calls its value. A switch has none. */
  readonly value?: string;
  /** Its value may be anything, even the name of a flag. */
  readonly verbatim?: boolean;
  /** What help calls the words that go with this switch, wherever they stand. */
  readonly operands?: string;
  readonly choices?: readonly string[];
  readonly group?: string;
  readonly describe: string;
}

export type Options<Name extends string = string> = Readonly<Record<Name, Option>>;

/** A command line, checked against a table of options. */
export class Arguments<Name extends string = string> {
  /** The words that are not flags or their values. */
  readonly operands: readonly string[];
  readonly #options: Options<Name>;
  readonly #values = new Map<Name, string>();

  constructor(argv: readonly string[], options: Options<Name>) {
    this.#options = options;
    const names = Object.keys(options);
    // Every value stays a string: left to itself, yargs reads the file name 1e3 as 1000.
    const { _: operands, ...flags } = parse(spellOut(argv, options), {
      string: names,
      narg: Object.fromEntries(names.map((name) => [name, 1])),
      configuration: { 'nargs-eats-options': true, 'parse-positional-numbers': false },
    });
    this.operands = operands.map(String);
    for (const [name, value] of Object.entries(flags) as [Name, string | string[]][]) {
      if (Array.isArray(value)) throw new UsageError(`${this.flag(name)} is given more than once`);
      const { choices } = options[name];
      if (choices !== undefined && !choices.includes(value)) {
        throw new UsageError(`${this.flag(name)} must be one of ${choices.join(', ')}, not ${quote(value)}`);
      }
      this.#values.set(name, value);
    }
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

/**
 * Rewrites getopt's forms (`-b100`, `-cmap.bin`, `--text=-x`) as the one form that yargs reads
 * without guessing: each long flag followed by its value, then `--` and the operands.
 */
function spellOut(argv: readonly string[], options: Options): string[] {
  const spellings = new Map<string, string>();
  for (const [name, { short }] of Object.entries(options)) {
    spellings.set(`--${name}`, name);
    if (short !== undefined) spellings.set(`-${short}`, name);
  }

  const flags: string[] = [];
  const operands: string[] = [];
  const rest = [...argv];
  for (let word = rest.shift(); word !== undefined && word !== '--'; word = rest.shift()) {
    if (!/^-\D/.test(word)) {
      operands.push(word);
      continue;
    }
    const [flag, attached] = splitFlag(word);
    const name = spellings.get(flag);
    if (name === undefined) throw new UsageError(`unknown flag ${flag}`);
    const option = options[name];
    if (option.value === undefined) {
      if (attached !== undefined && option.operands === undefined)
        throw new UsageError(`${flag} takes no value`);
      if (attached !== undefined) operands.push(attached);
      flags.push(`--${name}`, '');
      continue;
    }
    const value = attached ?? rest.shift();
    if (value === undefined || (attached === undefined && spellings.has(value) && !option.verbatim)) {
      throw new UsageError(`${flag} must be followed by its ${option.value}`);
    }
    flags.push(`--${name}`, value);
  }
  return [...flags, '--', ...operands, ...rest];
}

function splitFlag(word: string): [flag: string, attached: string | undefined] {
  if (!word.startsWith('--')) return [word.slice(0, 2), word.slice(2) || undefined];
  const equals = word.indexOf('=');
  return equals < 0 ? [word, undefined] : [word.slice(0, equals), word.slice(equals + 1)];
}
