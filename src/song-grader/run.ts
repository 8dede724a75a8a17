import { parseSongCommand, type SongCommand } from '../records/commands.js';

/** A line of a command file, and what it means. Its names are trimmed. */
export type FileCommand = SongCommand & { readonly text: string };

/** What a song program is started with: two numbers and a file. */
export interface Run {
  readonly hashSize: number;
  readonly blockSize: number;
  readonly commands: readonly FileCommand[];
}

export function commandOf(text: string): FileCommand {
  const command = { ...parseSongCommand(text), text };
  if (command.verb !== 'insert') return command;
  return { ...command, artist: command.artist.trim(), song: command.song.trim() };
}

export const PRINT_BLOCKS = commandOf('print blocks');

export const fileLines = (run: Run): string[] => run.commands.map(({ text }) => text);

/** The same text for two runs means that they are the same. */
export const identityOf = (run: Run): string => [run.hashSize, run.blockSize, ...fileLines(run)].join('\n');

/** The run as far as this step, which is an index into its commands. */
export const upToStep = (run: Run, step: number): Run => ({
  ...run,
  commands: run.commands.slice(0, step + 1),
});

/** The last insert or removal up to this step, or the step itself if there is none. A print only shows what that did. */
export function lastChange(run: Run, step: number): number {
  const change = upToStep(run, step).commands.findLastIndex(({ verb }) => verb !== 'print');
  return change < 0 ? step : change;
}

/** The run with `print` after each of the steps that are picked, unless it is there already. */
export function withPrintAfter(
  run: Run,
  print: FileCommand,
  isPicked: (command: FileCommand, step: number) => boolean,
): Run {
  const commands = run.commands.flatMap((command, step) =>
    isPicked(command, step) && run.commands[step + 1]?.text !== print.text ? [command, print] : [command],
  );
  return { ...run, commands };
}
