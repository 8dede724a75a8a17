import { spell } from '../../grade/convention/convention.js';
import type { Failure } from '../../grade/failure.js';
import type { Command } from '../../grade/map-files.js';
import { shellWord, writeAt, writeMapLines } from '../shell.js';

/** The lines that do in an empty folder what the grader did. `program` is how a shell starts the program. */
export function shellLines(program: string, { commands, convention }: Failure): string[] {
  const linesOf = (command: Command): string[] => {
    switch (command.kind) {
      case 'call':
        return [[program, ...command.args].map(shellWord).join(' ')];
      case 'write':
        return writeMapLines(spell(command.chunks, convention), command.file);
      case 'fill':
        return [
          `yes ${command.word} | head -c ${command.length} | ${writeAt(command.address, command.file)}`,
        ];
      case 'resize':
        return [`dd if=/dev/null of=${command.file} bs=1 seek=${command.length} 2>/dev/null`];
      case 'copy':
        return [`cp -- ${shellWord(command.from)} ${shellWord(command.to)}`];
    }
  };
  return commands.flatMap(linesOf);
}
