/**
 * What a build that gave no program may have needed of the machine: a command, a compiler's flag, a header or a library.
 * A makefile can print anything, so its output only suggests the needs. The control then asks the machine for each.
 */
import { basename, join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { headOf } from '../../io/file-kind.js';
import { isMakefileName, isProgramName, isSourceName, MOST_TEXT_BYTES } from '../file-names.js';
import { plainName } from '../sites/upload-names.js';
import { walk } from '../walk.js';

export const USUAL_COMPILER = 'cc';
/** A build's output can name any number of them. */
export const MOST_NEEDS = 32;

/** A compiler's name, where make shows a command (`gcc -c a.c`) or fails to start one (`make: g++: No such file`). */
const COMPILER = /(?:^|: )((?:cc|gcc|clang|c\+\+|g\+\+|clang\+\+)(?:-\d+)?)[ :]/gm;
/** How make and the shells say that there is no such command. A relative path would be the student's own file. */
const NO_COMMAND =
  /^(?:make(?:\[\d+\])?|\S*sh|\S+(?=: (?:line )?\d+: .*not found$)): (?:(?:line )?\d+: )?(?:exec: )?([\w+][\w.+-]*|\/[\w./+-]+): (?:No such file or directory|(?:[Cc]ommand )?not found)$/gm;
/** As gcc says it, and as clang does. */
const NO_HEADER =
  /^(?<includer>[^:\n]+):[\d:]+ fatal error: '?(?<header>[\w./+-]+)(?:: No such file|' file not found)/gm;
const NO_LIBRARY =
  /(?:cannot find -l|library not found for -l|unable to find library -l|ld: library ')([\w.+-]+)/g;
const OLD_CMAKE = /CMake (\d[\d.]*\d) or higher is required/g;
const NO_CMAKE_PACKAGE = /(?:Could NOT find |package configuration file provided by\s+")(\w+)/g;
/** Flags that one installation of a compiler has, and another lacks. A Mac's gcc is clang, and knows `-arch`. */
const OPTIONAL_FLAG =
  /(?<=[\s='"])-(?:m32|mx32|static|fopenmp|arch \w+|Weverything|fsanitize=[\w,-]+|m(?:arch|cpu)=[\w.+-]+|std=(?:c|gnu)(?:\+\+)?\d\w)(?=[\s'"]|$)/gm;
/** The errors that such a flag leads to. None is about a line of the student's own. */
const TOOLCHAIN_ERROR =
  /cannot find|library not found|unable to find library|skipping incompatible|unrecognized|unsupported|invalid value|bad value|^\/.*fatal error/m;

export interface Need {
  /** As the build has it, such as `clang`, `-m32`, `<curses.h>` or `-lbsd`. */
  readonly name: string;
  /** A shell command for the control's folder, and what it shows that the machine can do. */
  readonly test: string;
  readonly ability: string;
  /** What to install. */
  readonly supply: string;
}

export const commandNeed = (name: string): Need => ({
  name,
  test: `command -v ${name}`,
  ability: `find the command ${name}`,
  supply: name,
});

export const compilerNeed = (name: string): Need => ({
  name,
  test: `${name} main.c && ./a.out`,
  ability: `build and run a trivial program with ${name}`,
  supply: name,
});

const flagNeed = (name: string, compiler: string): Need => ({
  ...compilerNeed(`${compiler} ${name}`),
  name,
  supply: `a compiler with support for ${name}`,
});

const headerNeed = (header: string, compiler: string): Need => ({
  name: `<${header}>`,
  test: `echo '#include <${header}>' >need.c; ${compiler} -E need.c >/dev/null || ${compiler} -E -x c++ need.c >/dev/null 2>&1`,
  ability: 'find that header',
  supply: `the package that has <${header}>`,
});

const libraryNeed = (library: string, compiler: string): Need => ({
  name: `-l${library}`,
  test: `${compiler} main.c -l${library}`,
  ability: 'find that library',
  supply: `the package that has lib${library}`,
});

/** `command` is the line of a CMakeLists.txt that asks for it. */
const cmakeNeed = (name: string, command: string): Need => ({
  name,
  test: `echo 'project(need C)\n${command}' >CMakeLists.txt; cmake -Wno-dev . >/dev/null`,
  ability: `find ${name}`,
  supply: name,
});

export const compilersIn = (output: string): string[] => firstGroups(output, COMPILER);

/** The optional flags in `commands`, for the compiler that a build's output shows. */
export const flagNeedsIn = (commands: string, output = commands): Need[] =>
  [...new Set(commands.match(OPTIONAL_FLAG))].map((flag) => flagNeed(flag, compilerIn(output)));

const compilerIn = (output: string): string => compilersIn(output).at(0) ?? USUAL_COMPILER;

/** What tells a student's own files from the machine's. */
interface OwnWork {
  /** The paths of its files, each after a slash, also as they were before Canvas renamed them. */
  readonly paths: readonly string[];
  /** All its makefiles, without their comments. */
  readonly rules: string;
  readonly readSources: () => string;
}

/** `root` is the copy that was built, and `leftOut` names the compiled files that came with it. */
export function needsShownBy(printed: string, root: string, leftOut: readonly string[]): Need[] {
  const output = stripVTControlCharacters(printed);
  const work = ownWorkIn(root, leftOut);
  const compiler = compilerIn(output);
  return [
    ...missingCommands(output, work).map(commandNeed),
    // A makefile need not show its commands.
    ...(TOOLCHAIN_ERROR.test(output) ? flagNeedsIn(`${work.rules}\n${output}`, output) : []),
    ...missingHeaders(output, work).map((header) => headerNeed(header, compiler)),
    ...missingLibraries(output, work).map((library) => libraryNeed(library, compiler)),
    ...firstGroups(output, OLD_CMAKE).map((version) =>
      cmakeNeed(`CMake ${version}`, `cmake_minimum_required(VERSION ${version})`),
    ),
    ...firstGroups(output, NO_CMAKE_PACKAGE).map((name) => cmakeNeed(name, `find_package(${name} REQUIRED)`)),
  ];
}

function ownWorkIn(root: string, leftOut: readonly string[]): OwnWork {
  const files = [...walk(root)].flatMap(({ name, stats }) => (stats.isFile() ? name : []));
  const textOf = (isWanted: (name: string) => boolean): string =>
    files
      .filter((name) => isWanted(basename(name)))
      .map((name) => headOf(join(root, name), MOST_TEXT_BYTES))
      .join('\n');
  return {
    paths: [...files, ...leftOut].flatMap((name) => [`/${name}`, `/${plainName(name)}`]),
    rules: textOf((name) => isMakefileName(name) || name.endsWith('.mk')).replace(/#.*/g, ''),
    readSources: () => textOf(isSourceName),
  };
}

const holds = ({ paths }: OwnWork, name: string): boolean => paths.some((path) => path.endsWith(`/${name}`));

/** With GCC unset, `$(GCC) main.c` runs main.c, and `$(GCC) -o x` runs o, since make takes the dash for its own. */
function missingCommands(output: string, work: OwnWork): string[] {
  const flags = new Set(firstGroups(work.rules, /[ =]-([\w.+-]+)/g));
  const isOwnFile = (word: string): boolean =>
    holds(work, word) || isSourceName(word) || isProgramName(word) || word.endsWith('.o');
  return firstGroups(output, NO_COMMAND)
    .slice(0, MOST_NEEDS)
    .filter((word) => !flags.has(word) && !isOwnFile(word));
}

/** Those that a source includes in angle brackets, or that one of the system's own headers includes. */
function missingHeaders(output: string, work: OwnWork): string[] {
  const missing = [...output.matchAll(NO_HEADER)].slice(0, MOST_NEEDS);
  if (missing.length === 0) return [];
  const inBrackets = firstGroups(work.readSources(), /#\s*include\s*<([^>\n]+)>/g);
  return missing.flatMap(([, includer, header]) => {
    const isSystemHeader = includer.startsWith('/') || inBrackets.includes(header);
    return isSystemHeader && !holds(work, header) ? header : [];
  });
}

/** Without those that the work holds, or has a rule for. */
function missingLibraries(output: string, work: OwnWork): string[] {
  const isOwn = (file: string): boolean => holds(work, file) || work.rules.includes(file);
  return firstGroups(output, NO_LIBRARY)
    .slice(0, MOST_NEEDS)
    .filter((name) => !isOwn(`lib${name}.a`) && !isOwn(`lib${name}.so`));
}

const firstGroups = (text: string, pattern: RegExp): string[] => [
  ...new Set(Array.from(text.matchAll(pattern), ([, group]) => group)),
];
