import { isTerminal, STDIN } from '../io/output.js';
import { TextFile } from '../io/text-file.js';
import type { Terminal } from './terminal.js';

/** A text file whose reading shows progress; or, given null, standard input, with a prompt on a terminal. */
export function openText(path: string | null, terminal: Terminal): TextFile {
  const interactive = path === null && isTerminal(STDIN);
  return new TextFile(path, {
    note: (message) => terminal.note(message),
    beforeRead(lines: number): void {
      // Whoever feeds us may be waiting for the answers so far.
      terminal.out.flush();
      if (interactive) terminal.prompt();
      else terminal.progress(`Reading line ${lines + 1}`);
    },
  });
}
