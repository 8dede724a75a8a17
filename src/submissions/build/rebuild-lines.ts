/** Shell lines that unpack and build a candidate as the grader did, so that a teacher can see a failure again. */
import { basename, dirname, relative } from 'node:path';
import { isFolder } from '../../io/file-kind.js';
import { fromOldFolder, TO_NEW_FOLDER } from '../../render/grade/shell-lines.js';
import { shellWord } from '../../render/shell.js';
import type { LooseFile } from '../sites/upload-names.js';
import { type Layer, layersDownTo } from '../unpack/layer.js';
import { archiveFormatOf } from '../unpack/read-archive.js';
import type { Build, BuildStep } from './build.js';

const PLAIN_MAKE = /^make( [\w./-]+)*$/;

/** They start where the grader was called, and end in the folder of the build. */
export function rebuildLines({ candidate, steps, isMakefileRenamed }: Build): string[] {
  const { layer, name } = candidate;
  const folder = dirname(name);
  return [
    ...layersDownTo(layer).flatMap((each) => [TO_NEW_FOLDER, ...copyLines(each)]),
    ...(layer.compiled.length > 0 ? [`rm -f ${layer.compiled.map(here).join(' ')}`] : []),
    ...(layer.generated.length > 0 ? [`rm -rf ${layer.generated.map(here).join(' ')}`] : []),
    ...(folder === '.' ? [] : [`cd ${here(folder)}`]),
    ...(isMakefileRenamed ? [`mv ${here(basename(name))} Makefile`] : []),
    ...steps.map(stepLine),
  ];
}

const stepLine = ({ command, hasFailed }: BuildStep): string =>
  (PLAIN_MAKE.test(command) ? command : `sh -c ${shellWord(command)}`) + (hasFailed ? ' || true' : '');

/** With `./`, no name is taken for a flag. */
const here = (name: string): string => shellWord(`./${name}`);

function copyLines({ origin, outer }: Layer): string[] {
  if ('files' in origin) return origin.files.map(copyLine);
  const { archive } = origin;
  const path = fromOldFolder(outer === undefined ? archive : relative(outer.root, archive));
  // unzip exits with 1 or 2 when it has only had to mend a name, such as one with backslashes.
  return [archiveFormatOf(archive) === 'zip' ? `unzip -qo ${path} || [ $? -le 2 ]` : `tar -xf ${path}`];
}

function copyLine({ name, path }: LooseFile): string {
  if (!isFolder(path)) return `cp ${fromOldFolder(path)} ${here(name)}`;
  // cp fails on a broken link, such as an editor's lock, but it does copy all the rest.
  return `cp -RLp ${fromOldFolder(path)}/. ${here(name)} || [ "$(ls)" ]`;
}
