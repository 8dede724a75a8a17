/** Tells a program by how its file begins. Linux hands any file that it cannot start to a shell, so we look first. */
import { basename } from 'node:path';
import { headOf, isExecutable } from '../io/file-kind.js';
import { isSourceName } from './file-names.js';

// How files begin, in hex.
const ELF_FILE = /^7f454c46/;
/** In an ELF header, bytes 16 and 17 give the type of the file, and the next two name its processor. */
const OBJECT_FILE = /^7f454c46.{24}0100/;
const LINUX_PROGRAM = /^7f454c46.{28}(?<processor>.{4})/;
const MACOS_PROGRAM = /^(c[ef]faedfe|cafebabe)/;
const WINDOWS_PROGRAM = /^4d5a(..)*?00/;
/** `#!`, perhaps behind a byte-order mark. */
const SCRIPT = /^(efbbbf)?2321/;
const MAGIC_BYTES = 4;
/** `$@`, `$*` or `$1`, perhaps in braces. */
const PASSES_ARGUMENTS = /\$\{?[@*1]/;
/** A target, and a recipe under it. Makefiles have `$@` too, and a shell must not run their lines. */
const MAKE_RULE = /^[^\s#][^\n"';]*:.*\r?\n\t/m;

const PROCESSOR_NAMES: Readonly<Record<string, string>> = {
  '0300': '32-bit x86',
  '3e00': 'x86-64',
  '2800': '32-bit ARM',
  b700: '64-bit ARM',
  f300: 'RISC-V',
};
/** A 64-bit processor also runs the programs of its 32-bit forerunner. */
const FORERUNNERS: Readonly<Record<string, string>> = { '3e00': '0300', b700: '2800' };

const hexOf = (path: string): string => headOf(path).toString('hex');
const processorOf = (hex: string): string | undefined => LINUX_PROGRAM.exec(hex)?.groups?.processor;

/** Whether a compiler for Linux or macOS has made it. */
export function isCompiled(path: string): boolean {
  const hex = headOf(path, MAGIC_BYTES).toString('hex');
  return ELF_FILE.test(hex) || MACOS_PROGRAM.test(hex);
}

/** Whether it is a program for any machine. The execute bit alone says little, as some disks give it to every file. */
export function isProgram(path: string): boolean {
  if (!isExecutable(path)) return false;
  const hex = hexOf(path);
  const kinds = [SCRIPT, LINUX_PROGRAM, MACOS_PROGRAM, WINDOWS_PROGRAM];
  return kinds.some((kind) => kind.test(hex)) && !OBJECT_FILE.test(hex);
}

/** Whether it is a script with no `#!`, such as `exec java Main "$@"`. A README is not, whatever its mode. */
export function isBareScript(path: string): boolean {
  if (!isExecutable(path) || isProgram(path) || isSourceName(basename(path))) return false;
  const text = headOf(path).toString();
  return PASSES_ARGUMENTS.test(text) && !MAKE_RULE.test(text) && !text.includes('\0');
}

export const mayBeRun = (path: string): boolean => isProgram(path) || isBareScript(path);

/** What a file is, if it is binary and this machine cannot start it. The file must not be a script. */
export function foreignKindOf(path: string): string | undefined {
  const [theirs, ours] = [hexOf(path), hexOf(process.execPath)];
  if (OBJECT_FILE.test(theirs)) return 'an object file, not a linked program';
  if (MACOS_PROGRAM.test(theirs)) return MACOS_PROGRAM.test(ours) ? undefined : 'a program for macOS';
  if (WINDOWS_PROGRAM.test(theirs))
    return 'WSL_DISTRO_NAME' in process.env ? undefined : 'a program for Windows';

  const [processor, ourProcessor] = [processorOf(theirs), processorOf(ours)];
  if (processor === undefined) return headOf(path).includes(0) ? 'not a program for this machine' : undefined;
  if (ourProcessor === undefined) return 'a program for Linux';
  if (processor === ourProcessor || processor === FORERUNNERS[ourProcessor]) return undefined;
  const name = PROCESSOR_NAMES[processor];
  return `a program for another processor${name === undefined ? '' : ` (${name})`}`;
}
