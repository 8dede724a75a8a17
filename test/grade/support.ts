import { grade } from '../../src/grade/grade.js';
import { student } from './student.js';

export const OPTIONS = { seed: 1, runs: 0, timeLimitMs: 2000, strict: false };

export const gradeStudent = (quirks, options = {}, checks = undefined) =>
  grade(student(...quirks).program, { ...OPTIONS, ...options }, checks);

/** The names of the checks with this result, apart from those that were left out. */
export const named = ({ checks }, result) =>
  checks.filter((check) => check.result === result && !check.isLeftOut).map(({ name }) => name);

export const failureIn = ({ checks }, name) => checks.find((check) => check.name === name).failure;
