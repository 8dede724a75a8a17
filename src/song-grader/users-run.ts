/** The user's own file, as a run. */
import { InvalidArgumentError, LimitError, MemMapError } from '../errors.js';
import { SongDatabase } from '../records/song-database.js';
import { runSongCommand } from '../render/record-commands.js';
import type { Line } from '../syntax.js';
import { nameBytes } from './model/pool.js';
import { commandOf, type FileCommand, type Run } from './run.js';

const MOST_COMMANDS = 20_000;
const MOST_OUTPUT_MIB = 8;

/** Throws at a line that `memman songs` would not carry out, since the assignment has no right output for one. */
export function usersRun(hashSize: number, blockSize: number, lines: Iterable<Line>): Run {
  const database = new SongDatabase(hashSize, blockSize);
  const commands: FileCommand[] = [];
  let outputBytes = 0;
  for (const { number, text } of lines) {
    try {
      for (const line of runSongCommand(database, text)) outputBytes += line.length + 1;
      if (commands.push(commandOf(text)) > MOST_COMMANDS)
        throw new LimitError(`--grade takes at most ${MOST_COMMANDS} commands`);
      if (outputBytes > MOST_OUTPUT_MIB * 2 ** 20)
        throw new LimitError(`--grade takes a file with at most ${MOST_OUTPUT_MIB} MiB of output`);
    } catch (error) {
      throw error instanceof MemMapError
        ? new InvalidArgumentError(`line ${number}: ${error.message}`)
        : error;
    }
  }
  if (commands.length === 0) throw new InvalidArgumentError('has no commands to try');
  return { hashSize, blockSize, commands };
}

/** The run as one that prints nothing of the tables, and as one that prints nothing of the pool. */
export function partsApart(run: Run): Run[] {
  const without = (...lists: string[]): FileCommand[] =>
    run.commands.filter((command) => command.verb !== 'print' || !lists.includes(command.what));
  // With these sizes a table never doubles, and the pool never grows.
  const roomyTable = 2 * run.commands.length + 1;
  const roomyPool = run.commands.reduce((sum, { text }) => sum + nameBytes(text), 0);
  return [
    { ...run, hashSize: roomyTable, commands: without('artist', 'song') },
    { ...run, blockSize: roomyPool, commands: without('blocks') },
  ];
}
