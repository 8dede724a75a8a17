import { CHECKS } from '../../src/grade/checks/checks.js';
import { grade } from '../../src/grade/grade.js';
import { RELEASED_CHECKS } from '../support/released-checks.js';
import { student } from './student.js';

export const OPTIONS = { seed: 1, runs: 0, timeLimitMs: 2000, strict: false };

/** For a test that lists results by name, and that a new row must not break. */
export const RELEASED_ROWS = CHECKS.filter(({ name }) => RELEASED_CHECKS.includes(name));

export const gradeStudent = (quirks, options = {}, checks = undefined) =>
  grade(student(...quirks).program, { ...OPTIONS, ...options }, checks);

/** The names of the checks with this result, apart from those that were left out. */
export const named = ({ checks }, result) =>
  checks.filter((check) => check.result === result && !check.isLeftOut).map(({ name }) => name);

export const failureIn = ({ checks }, name) => checks.find((check) => check.name === name).failure;

/** The table with only the rows that are named, each with these cases. Of the trials of readings, only that of -c is left. */
export const fewChecks = (casesByName) =>
  CHECKS.filter(({ name }) => name in casesByName).map((check) => ({
    ...check,
    cases: casesByName[check.name],
    readings: check.name === 'create' ? check.readings : [],
  }));

/** The score of a program that passes all but one of these checks, which weigh the same. */
export const scoreWithOneFailed = ({ length }) => Math.round(((length - 1) / length) * 10_000) / 100;
