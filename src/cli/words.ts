/** yargs' parser, behind the shim that makes it read a command line as getopt does. */
import parse from 'yargs-parser';
import type { Spellings } from './spellings.js';

/** Stops yargs from guessing at what follows it. No real argument can hold this character. */
const SHIELD = '\0';

/** One use of a flag. A switch has the value '', and a value that was left out is undefined. */
type Use<Name> = [name: Name, value: string | undefined];

export interface Words<Name extends string> {
  readonly flags: Use<Name>[];
  /** The other words before `--`. */
  readonly loose: string[];
  /** The words after `--`. */
  readonly literal: string[];
}

export function readWords<Name extends string>(
  argv: readonly string[],
  spellings: Spellings<Name>,
): Words<Name> {
  const { options } = spellings;
  // yargs is told only of the options in sight, because setting up all of them would slow every call.
  const names = [...new Set(argv.flatMap((word) => spellings.split(word).name ?? []))];
  const takesValue = (name?: Name): boolean => name !== undefined && options[name].value !== undefined;

  // Left to itself, yargs splits -b0x10 into letters, reads the file name 1e3 as 1000, and accepts any flag.
  const shielded = argv.map((word) => {
    if (word === '--' || spellings.has(word)) return word;
    const { flag, name, attached } = spellings.split(word);
    return takesValue(name) ? `${flag}=${SHIELD}${attached}` : SHIELD + word;
  });
  const typed = new Map(shielded.map((word, index) => [word, argv[index]]));
  const unshield = (word: string): string => typed.get(word) ?? word.slice(SHIELD.length);

  const {
    _: loose,
    '--': literal = [],
    ...given
  } = parse(shielded, {
    alias: Object.fromEntries(names.map((name) => [name, options[name].short ?? []])),
    narg: Object.fromEntries(names.filter(takesValue).map((name) => [name, 1])),
    count: names.filter((name) => !takesValue(name)),
    configuration: {
      'camel-case-expansion': false,
      'nargs-eats-options': true,
      'populate--': true,
      'short-option-groups': false,
      'strip-aliased': true,
    },
  });

  function usesOf(name: Name): Use<Name>[] {
    if (!takesValue(name)) return Array(given[name]).fill([name, '']);
    const isMissing = (word?: string): boolean =>
      word === undefined || (spellings.has(word) && !options[name].verbatim);
    return [given[name]].flat().map((word) => [name, isMissing(word) ? undefined : unshield(word)]);
  }

  return {
    flags: (Object.keys(given) as Name[]).flatMap(usesOf),
    loose: loose.map(String).map(unshield),
    literal: literal.map(String).map(unshield),
  };
}
