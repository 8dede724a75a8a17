import type { MemorySpace } from '../../pool/memory-space.js';
import { parseInteger, requireEnd, splitKeyword, withoutComment } from '../../syntax.js';
import type { ExitCode } from '../program.js';
import { type CommandRun, runCommandFile } from './command-file.js';

export function runSpace(space: MemorySpace, run: CommandRun): Promise<ExitCode> {
  return runCommandFile(run, { manager: space, interpret: (text) => runSpaceCommand(space, text) });
}

function runSpaceCommand(space: MemorySpace, text: string): string[] {
  const [verb, operand] = splitKeyword(withoutComment(text), ['malloc', 'free', 'defrag', 'print']);
  switch (verb) {
    case 'malloc':
      return [String(space.malloc(parseInteger('the length', operand, 1)))];
    case 'free':
      space.free(parseInteger('the address', operand));
      return [];
    case 'defrag':
      requireEnd(operand);
      space.defrag();
      return [];
    case 'print':
      requireEnd(operand);
      return [space.toString()];
  }
}
