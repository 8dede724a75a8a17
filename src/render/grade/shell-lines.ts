import { encodeHeap } from '../../grade/convention/convention.js';
import type { Failure } from '../../grade/explain/failure.js';
import type { Graded } from '../../grade/graded.js';
import type { FolderAction } from '../../grade/run/map-files.js';
import type { Passage } from '../report.js';
import { shellWord, writeAt, writeMapLines } from '../shell.js';
import { baseName } from '../text.js';

/** In two steps, because `cd ""` would stay where it is if mktemp failed. */
export const TO_NEW_FOLDER = 'folder=$(mktemp -d); cd "$folder"';

/** A path as one word of a shell command, for the lines that follow TO_NEW_FOLDER. */
export const fromOldFolder = (path: string): string =>
  path.startsWith('/') ? shellWord(path) : `"$OLDPWD"/${shellWord(path.replace(/^\.\/(?=.)/, ''))}`;

/**
 * Lines to paste. They run in a subshell, which stops at the first line that fails and leaves the user's own shell
 * where it was. The calls are made in a new folder, so no map of the user's is overwritten.
 */
export function howToSee(graded: Graded, failure: Failure): Passage {
  const lines = [
    ...(graded.build?.lines ?? []),
    `${TO_NEW_FOLDER}; echo "The map is in $folder"`,
    ...callsInNewFolder(graded, failure),
  ];
  return {
    text: `To see it, ${whereToRun(graded)}. The last call is wrong:`,
    lines: ['( set -e', ...lines.map((line) => `  ${line}`), ')'],
  };
}

/** A student has not seen the teacher's call, and their own build may not go wrong. So their report has one more note. */
export function withBuildNote(graded: Graded): Graded {
  const { buildCommand, notes } = graded;
  if (buildCommand === undefined) return graded;
  const note = `Built with \`${buildCommand}\` (--build), and not with plain make. Your own build may behave differently.`;
  return { ...graded, notes: [note, ...notes] };
}

function whereToRun({ build, buildCommand }: Graded): string {
  if (build === undefined) return 'run these lines where you run the program';
  if (build.lines.length > 0) return 'run these lines where you ran the grader';
  const how = buildCommand === undefined ? '' : ' with the command in the note above';
  return `build ${shellWord(build.program)} from your sources${how}, and run these lines in the folder where you built it`;
}

function callsInNewFolder({ build, command: given, isScript }: Graded, failure: Failure): string[] {
  const command = build?.program ?? given;
  const calling = (quotedCommand: string): string[] => linesCalling(quotedCommand, failure, ' || true');
  const isFoundFromAnywhere = command.startsWith('/') || !command.includes('/');
  if (isFoundFromAnywhere) return calling(shellWord(command));
  // A script may look for files beside itself, and would not find them beside a link.
  if (isScript) return calling(fromOldFolder(command));
  return [`ln -s ${fromOldFolder(command)} .`, ...calling(shellWord(`./${baseName(command)}`))];
}

/** The lines that do in the current folder what the grader did in an empty one. */
export const shellLines = (command: string, failure: Failure): string[] =>
  linesCalling(shellWord(command), failure, '');

/** `toGoOn` follows each call before the last that is known to exit with a code other than 0. */
function linesCalling(quotedCommand: string, { actions, convention }: Failure, toGoOn: string): string[] {
  const linesOf = (action: FolderAction): string[] => {
    switch (action.kind) {
      case 'call':
        return [
          [quotedCommand, ...action.args.map(shellWord)].join(' ') + (action.exitsNonZero ? toGoOn : ''),
        ];
      case 'write':
        return writeMapLines(encodeHeap(action.chunks, convention), action.file);
      case 'fill':
        return [`yes ${action.word} | head -c ${action.length} | ${writeAt(action.address, action.file)}`];
      case 'resize':
        return [`dd if=/dev/null of=${action.file} bs=1 seek=${action.length} 2>/dev/null`];
      case 'copy':
        return [`cp -- ${shellWord(action.from)} ${shellWord(action.to)}`];
    }
  };
  return actions.flatMap(linesOf);
}
