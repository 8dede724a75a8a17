/**
 * What CMake generates holds the full paths of the folders in which it was made, and would build there, in the
 * student's original. So the copy leaves it out.
 */
import { basename, dirname } from 'node:path';
import { headOf } from '../../io/file-kind.js';
import { isMakefileName } from '../file-names.js';
import { type SubmissionError, unclear } from '../submission-error.js';
import type { Layer } from './layer.js';

export const CMAKE_BUILD = "--build 'cmake . && make'";
const PLAIN_BUILD = "--build 'cc -o memMapMgr *.c'";

export const runsCMake = (command = ''): boolean => /\bcmake\b/.test(command);

/** The part of a name up to CMake's cache, or up to its folder of rules: `b/CMakeFiles` for `b/CMakeFiles/a.dir/x`. */
export const cmakeRecordOn = (name: string): string | undefined =>
  /^(?:[^/]+\/)*?(?:CMakeFiles|CMakeCache\.txt)(?=\/|$)/.exec(name)?.[0];

export const isGeneratedMakefile = (path: string): boolean =>
  isMakefileName(basename(path)) && /^# CMAKE generated file/im.test(headOf(path).toString());

/** The folder of the topmost CMakeLists.txt. */
export function cmakeProjectIn({ files }: Layer): string | undefined {
  const name = files.find((file) => basename(file) === 'CMakeLists.txt');
  return name && dirname(name);
}

/** Why a layer gave no program, if the makefile that we left out may have been the one to build it. */
export function generatedMakefileError(layer: Layer): SubmissionError | undefined {
  if (!layer.generated.some((name) => isMakefileName(basename(name)))) return undefined;
  const flag = cmakeProjectIn(layer) === undefined ? PLAIN_BUILD : CMAKE_BUILD;
  return unclear(
    `has a makefile that CMake generated, which works only where it was made; build it with ${flag}`,
    `Grade it again by itself, with ${flag}. Or hand it in again, with a makefile of your own.`,
  );
}
