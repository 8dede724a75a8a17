/** A program's table of options, and the ways to write each as a flag. */

/** A row of the table, from which parsing, help and completion all come. */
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

/** A lone dash and a negative number are not flags. */
export const isFlag = (word: string): boolean => /^-\D/.test(word);

/** From `-b` and `--bytes` to the option's name. */
export class FlagTable<Name extends string = string> extends Map<string, Name> {
  readonly options: Options<Name>;

  constructor(options: Options<Name>) {
    super();
    this.options = options;
    for (const name of Object.keys(options) as Name[]) {
      this.set(`--${name}`, name);
      if (options[name].short !== undefined) this.set(`-${options[name].short}`, name);
    }
  }

  /** Takes `-b100` or `--bytes=100` apart. `name` is undefined if the word starts with no flag of ours. */
  split(word: string): { flag: string; name?: Name; attached?: string } {
    if (word.startsWith('--') && word.includes('=')) {
      const flag = word.slice(0, word.indexOf('='));
      return { flag, name: this.get(flag), attached: word.slice(flag.length + 1) };
    }
    const [first, letter, ...rest] = word;
    if (first === '-' && letter !== '-' && rest.length > 0) {
      return { flag: `-${letter}`, name: this.get(`-${letter}`), attached: rest.join('') };
    }
    return { flag: word, name: this.get(word) };
  }
}
