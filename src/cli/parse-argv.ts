/** yargs' parser, behind the shim that makes it read a command line as getopt does. */
import parse from 'yargs-parser';
import type { FlagTable } from './flag-table.js';

/** Stops yargs from guessing at what follows it. No real argument can hold this character. */
const ESCAPE = '\0';

/** One use of a flag. A switch has the value '', and a value that was left out is undefined. */
type FlagUse<Name> = [name: Name, value: string | undefined];

export interface ParsedArgv<Name extends string> {
  readonly flags: FlagUse<Name>[];
  /** The other words before `--`. */
  readonly positional: string[];
  /** The words after `--`. */
  readonly afterDashes: string[];
}

export function parseArgv<Name extends string>(
  argv: readonly string[],
  flagTable: FlagTable<Name>,
): ParsedArgv<Name> {
  const { options } = flagTable;
  // yargs is told only of the options in sight, because setting up all of them would slow every call.
  const names = [...new Set(argv.flatMap((word) => flagTable.split(word).name ?? []))];
  const takesValue = (name?: Name): boolean => name !== undefined && options[name].value !== undefined;

  // Left to itself, yargs splits -b0x10 into letters, reads the file name 1e3 as 1000, and accepts any flag.
  // So all but our own flags are escaped. With ~ for the escape:  -a 1e3 -b0x10 -z  becomes  -a ~1e3 -b=~0x10 ~-z
  const escaped = argv.map((word) => {
    if (word === '--' || flagTable.has(word)) return word;
    const { flag, name, attached } = flagTable.split(word);
    return takesValue(name) ? `${flag}=${ESCAPE}${attached}` : ESCAPE + word;
  });
  const typed = new Map(escaped.map((word, index) => [word, argv[index]]));
  const asTyped = (word: string): string => typed.get(word) ?? word.slice(ESCAPE.length);

  const {
    _: positional,
    '--': afterDashes = [],
    ...given
  } = parse(escaped, {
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

  function usesOf(name: Name): FlagUse<Name>[] {
    if (!takesValue(name)) return Array(given[name]).fill([name, '']);
    const isMissing = (word?: string): boolean =>
      word === undefined || (flagTable.has(word) && !options[name].verbatim);
    return [given[name]].flat().map((word) => [name, isMissing(word) ? undefined : asTyped(word)]);
  }

  return {
    flags: (Object.keys(given) as Name[]).flatMap(usesOf),
    positional: positional.map(String).map(asTyped),
    afterDashes: afterDashes.map(String).map(asTyped),
  };
}
