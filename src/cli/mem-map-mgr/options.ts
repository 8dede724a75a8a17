import { type Dialect, ENDIANS, LINK_STYLES, type Links } from '../../format/dialect.js';
import type { Endian } from '../../format/words.js';
import type { Arguments, Options } from '../arguments.js';
import { COMMON_OPTIONS } from '../program.js';

export const GRADE_DEFAULTS = { seed: 1, runs: 10, timeout: 2000 } as const;

const mode = { group: 'Modes:' };
const onMap = { ...mode, value: 'MAP' };

export const OPTIONS = {
  create: { ...onMap, short: 'c', describe: 'create an empty map' },
  import: { ...onMap, short: 'i', describe: 'load and validate a map, and print a summary' },
  export: { ...onMap, short: 'e', describe: 'save the memory: what -i loaded, else an empty one' },
  stats: { ...onMap, short: 's', describe: 'show totals, chunks and bins' },
  allocate: { ...onMap, short: 'a', describe: 'allocate -b zeroed bytes, and print the address' },
  free: { ...onMap, short: 'f', describe: 'free the chunk at -p' },
  resize: { ...onMap, short: 'r', describe: 'resize the chunk at -p to -b bytes, and print its address' },
  write: { ...onMap, short: 'w', describe: 'write --text, --hex or --from into the chunk at -p' },
  get: { ...onMap, short: 'g', describe: 'print the data at -p as raw bytes, or its first -b' },
  dump: { ...onMap, short: 'x', describe: 'annotated hex dump; with -p, of the chunk that holds that byte' },
  check: { ...mode, operands: 'MAP...', describe: 'find every broken rule' },
  repair: { ...onMap, describe: 'write a valid map that keeps the live data, to -e' },
  diff: { ...mode, operands: 'A B', describe: 'compare two maps by structure, or damaged ones word by word' },
  grade: {
    ...mode,
    operands: 'SUBMISSION...',
    describe: 'test programs, folders or archives against the rules, and score them',
  },
  replay: { ...mode, value: 'TRACE', describe: 'run a trace, from -i or an empty map; save it with -e' },
  bytes: { short: 'b', value: 'SIZE', describe: 'a number of bytes, in decimal or 0x hex' },
  address: { short: 'p', value: 'ADDRESS', describe: 'an address that -a printed; the first is 74' },
  text: { value: 'TEXT', verbatim: true, describe: 'data for -w, as UTF-8' },
  hex: { value: 'BYTES', describe: 'data for -w, such as "de ad be ef"' },
  from: { value: 'FILE', describe: 'data for -w, from a file' },
  links: { value: 'STYLE', choices: LINK_STYLES, describe: 'the links to write (-c, -e) or expect' },
  endian: { value: 'ORDER', choices: ENDIANS, describe: 'the byte order to write (-c, -e) or expect' },
  seed: { value: 'N', describe: `the seed of --grade's random runs (${GRADE_DEFAULTS.seed})` },
  runs: { value: 'N', describe: `how many random runs --grade makes (${GRADE_DEFAULTS.runs})` },
  timeout: { value: 'MS', describe: `the time limit of each graded call (${GRADE_DEFAULTS.timeout})` },
  strict: { describe: 'make the optional checks of --grade required too' },
  only: { value: 'CHECK,...', describe: 'the checks that --grade runs' },
  weights: { value: 'CHECK=N,...', describe: 'what checks weigh in the score of --grade' },
  accept: { value: 'READING,...', describe: 'readings of the assignment that --grade allows' },
  build: { value: 'COMMAND', describe: 'how --grade builds a submission, in place of make' },
  reports: { value: 'FOLDER', describe: 'where --grade writes a report for each submission' },
  format: { value: 'FORM', choices: ['csv', 'gradescope'], describe: 'for the results of --grade' },
  html: {
    value: 'FILE',
    describe: 'write a page: of an empty heap, or for -s, --check, --replay or --grade',
  },
  explain: { describe: 'with -a, -f or -r, say on stderr what the call did, word by word' },
  json: { describe: 'report as JSON' },
  force: { describe: 'replace a file that would otherwise be kept' },
  ...COMMON_OPTIONS,
} as const satisfies Options;

export type Name = keyof typeof OPTIONS;
export type Args = Arguments<Name>;

/** As much of a dialect as `--links` and `--endian` give. */
export function dialectFlags(args: Args): Partial<Dialect> {
  return {
    links: args.optional('links') as Links | undefined,
    endian: args.optional('endian') as Endian | undefined,
  };
}
