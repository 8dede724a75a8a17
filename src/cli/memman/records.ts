/** Files of city and song commands. */
import { withPathInErrors } from '../../io/file-error.js';
import { MAX_POOL_SIZE } from '../../pool/mem-manager.js';
import { CityStore, MAX_RECORDS } from '../../records/city-store.js';
import { recordKindOf, refuseUnknownCommand } from '../../records/commands.js';
import { MAX_TABLE_SIZE } from '../../records/hash-table.js';
import { SongDatabase } from '../../records/song-database.js';
import { runCityCommand, runSongCommand } from '../../render/record-commands.js';
import type { Line } from '../../syntax.js';
import { lookAhead, MAX_LOOK_AHEAD } from '../../text/look-ahead.js';
import { integerArgument } from '../arguments.js';
import type { ExitCode } from '../program.js';
import { type CommandRun, runCommandFile } from './command-file.js';

const upTo = (what: string, value: number, max: number): number =>
  integerArgument(what, String(value), 1, max);

export function runCities(
  [poolSize, capacity]: readonly number[],
  run: CommandRun,
  lines?: Iterable<Line>,
): Promise<ExitCode> {
  const store = new CityStore(
    upTo('POOL-SIZE', poolSize, MAX_POOL_SIZE),
    upTo('NUM-RECS', capacity, MAX_RECORDS),
  );
  return runCommandFile(run, { manager: store, interpret: (text) => runCityCommand(store, text) }, lines);
}

export function runSongs(
  [hashSize, blockSize]: readonly number[],
  run: CommandRun,
  lines?: Iterable<Line>,
): Promise<ExitCode> {
  const database = new SongDatabase(
    upTo('HASH-SIZE', hashSize, MAX_TABLE_SIZE),
    upTo('BLOCK-SIZE', blockSize, MAX_POOL_SIZE),
  );
  return runCommandFile(
    run,
    { manager: database, interpret: (text) => runSongCommand(database, text) },
    lines,
  );
}

/** Runs a file as cities or as songs, whichever its first clear command is. */
export function runCitiesOrSongs(numbers: readonly number[], run: CommandRun): Promise<ExitCode> {
  const { file } = run;
  const whyNotFound = (): string =>
    `has no city or song command in its first ${MAX_LOOK_AHEAD} characters; say which it holds, with memman cities or memman songs`;
  const [kind, lines] = withPathInErrors(file.name, () => lookAhead(file.lines(), recordKindOf, whyNotFound));
  if (kind === null) return runCommandFile(run, { interpret: refuseUnknownCommand }, lines);
  return kind === 'city' ? runCities(numbers, run, lines) : runSongs(numbers, run, lines);
}
