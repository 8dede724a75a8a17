/** From the flags of --grade to what the grader is asked. */
import { CHECKS } from '../../grade/checks/checks.js';
import { READING_NAMES } from '../../grade/convention/readings.js';
import type { GradeOptions } from '../../grade/verdict.js';
import { isLeftOut } from '../../grade/weights.js';
import { quote } from '../../syntax.js';
import { UsageError } from '../arguments.js';
import { nearestNames } from '../suggestions.js';
import { type Args, dialectFlags, GRADE_DEFAULTS } from './options.js';

const LIMITS = { seed: [0, 2 ** 32 - 1], runs: [0, 100_000], timeout: [1, 600_000] } as const;
const MAX_WEIGHT = 1_000_000;
const WEIGHT = /^(\d+(\.\d{0,4})?|\.\d{1,4}|0x[\da-f]+)$/i;

export function gradeOptions(args: Args): GradeOptions {
  const setting = (name: keyof typeof LIMITS): number => {
    const [least, most] = LIMITS[name];
    return args.has(name) ? args.integer(name, least, most) : GRADE_DEFAULTS[name];
  };
  const options = {
    seed: setting('seed'),
    runs: setting('runs'),
    timeLimitMs: setting('timeout'),
    strict: args.has('strict'),
    dialect: dialectFlags(args),
    only: args.has('only') ? itemsOf(args.text('only')).map((name) => checkNamed(name, '--only')) : undefined,
    weights: args.has('weights') ? parseWeights(args.text('weights')) : undefined,
    accept: args.has('accept') ? itemsOf(args.text('accept')).map(readingNamed) : undefined,
  };
  if (CHECKS.every((check) => isLeftOut(check, options))) {
    throw new UsageError('--only and --runs 0 leave no check to judge');
  }
  return options;
}

/** `merge=3,import=0` */
function parseWeights(list: string): Map<string, number> {
  const weights = new Map<string, number>();
  for (const item of itemsOf(list)) {
    const [typed, weight, ...more] = item.split('=').map((part) => part.trim());
    if (weight === undefined || more.length > 0) {
      throw new UsageError(`--weights takes pairs such as merge=3,import=0, not ${quote(item)}`);
    }
    const name = checkNamed(typed, '--weights');
    if (weights.has(name)) throw new UsageError(`--weights names ${name} more than once`);
    if (!WEIGHT.test(weight) || Number(weight) > MAX_WEIGHT) {
      throw new UsageError(
        `the weight of ${name} must be a number from 0 to ${MAX_WEIGHT}, with up to 4 decimals, not ${quote(weight)}`,
      );
    }
    weights.set(name, Number(weight));
  }
  return weights;
}

const itemsOf = (list: string): string[] => list.split(',').map((item) => item.trim());

function readingNamed(typed: string): string {
  if (READING_NAMES.includes(typed)) return typed;
  throw new UsageError(
    `--accept: there is no reading named ${quote(typed)}; the readings are ${READING_NAMES.join(', ')}`,
    nearestNames(typed, READING_NAMES),
  );
}

function checkNamed(typed: string, flag: string): string {
  const names = CHECKS.map(({ name }) => name);
  if (names.includes(typed)) return typed;
  const suggestions = nearestNames(typed, names);
  const all = suggestions.length > 0 ? '' : `; the checks are ${names.join(', ')}`;
  throw new UsageError(`${flag}: there is no check named ${quote(typed)}${all}`, suggestions);
}
