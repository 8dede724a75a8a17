import { encodeHeap } from '../../grade/convention/convention.js';
import type { Failure } from '../../grade/explain/failure.js';
import type { Graded } from '../../grade/graded.js';
import type { FolderAction } from '../../grade/run/map-files.js';
import type { Passage } from '../report.js';
import { shellWord, writeAt, writeMapLines } from '../shell.js';
import { baseName } from '../text.js';

const TO_NEW_FOLDER = 'cd "$(mktemp -d)"';

export const howToSee = (graded: Graded, failure: Failure): Passage => ({
  text: 'To see it, run these lines where you run the program. The last goes wrong:',
  lines: shellLinesInNewFolder(graded, failure),
});

/** Lines to run where the user runs the program. They go to a new folder first, so no map of the user's is overwritten. */
function shellLinesInNewFolder({ command, isScript }: Graded, failure: Failure): string[] {
  const isFoundFromAnywhere = command.startsWith('/') || !command.includes('/');
  if (isFoundFromAnywhere) return [TO_NEW_FOLDER, ...shellLines(command, failure)];
  const original = `"$OLDPWD"/${shellWord(command.replace(/^\.\//, ''))}`;
  // A script may look for files beside itself, and would not find them beside a link.
  if (isScript) return [TO_NEW_FOLDER, ...linesCalling(original, failure)];
  return [`${TO_NEW_FOLDER} && ln -s ${original} .`, ...shellLines(`./${baseName(command)}`, failure)];
}

/** The lines that do in the current folder what the grader did in an empty one. */
export const shellLines = (command: string, failure: Failure): string[] =>
  linesCalling(shellWord(command), failure);

function linesCalling(quotedCommand: string, { actions, convention }: Failure): string[] {
  const linesOf = (action: FolderAction): string[] => {
    switch (action.kind) {
      case 'call':
        return [[quotedCommand, ...action.args.map(shellWord)].join(' ')];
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
