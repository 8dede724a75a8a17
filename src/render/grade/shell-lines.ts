import { encodeHeap } from '../../grade/convention/convention.js';
import type { Failure } from '../../grade/explain/failure.js';
import type { FolderAction } from '../../grade/run/map-files.js';
import { shellWord, writeAt, writeMapLines } from '../shell.js';

/** The lines that do in an empty folder what the grader did. `program` is how a shell starts the program. */
export function shellLines(program: string, { actions, convention }: Failure): string[] {
  const linesOf = (action: FolderAction): string[] => {
    switch (action.kind) {
      case 'call':
        return [[program, ...action.args].map(shellWord).join(' ')];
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
