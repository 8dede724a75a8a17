/** From what was handed in to a program that can be started. */
import { basename } from 'node:path';
import { quote } from '../syntax.js';
import { type BuildSettings, build } from './build/build.js';
import type { Submission } from './canvas.js';
import { commandFor, executableOf, isFile, statsOf } from './run/program-file.js';
import { archiveAt } from './unpack/read-archive.js';
import { folderAt, looseFiles } from './unpack/read-folder.js';
import type { Source } from './unpack/source-entry.js';
import { type UnpackSettings, unpack } from './unpack/unpack.js';

export interface ReadyProgram {
  readonly executable: string;
  readonly builtIn?: string;
  /** How a shell would start it. */
  readonly command: string;
}

/** A program is taken as it is. A folder or an archive is built in a copy. */
export async function prepare(
  submission: Submission,
  settings: UnpackSettings & BuildSettings,
  onStage: (stage: string) => void,
): Promise<ReadyProgram> {
  const source = sourceOf(submission);
  if (source === undefined)
    return { executable: executableOf(submission.path), command: commandFor(submission.path) };
  onStage('Unpacking');
  const { root, cwd } = await unpack(source, settings);
  onStage('Building');
  const program = await build(root, cwd, settings);
  const name = basename(program);
  if (name !== 'memMapMgr') settings.note(`The program is named ${quote(name)}, not memMapMgr.`);
  return { executable: executableOf(program), builtIn: cwd, command: `./${name}` };
}

/** Undefined for what is neither a folder nor an archive, and so must be a program. */
function sourceOf({ path, files }: Submission): Source | undefined {
  if (files !== undefined) return looseFiles(files);
  if (statsOf(path)?.isDirectory()) return folderAt(path);
  return isFile(path) ? archiveAt(path) : undefined;
}
