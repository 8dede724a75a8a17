/** The interpreters of city and song commands. */
import { withPathInErrors } from '../../io/file-error.js';
import type { TextFile } from '../../io/text-file.js';
import { MAX_POOL_SIZE } from '../../pool/mem-manager.js';
import { CityStore, MAX_RECORDS } from '../../records/city-store.js';
import {
  parseCityCommand,
  parseSongCommand,
  type RecordKind,
  recordKindOf,
  refuseUnknownCommand,
} from '../../records/commands.js';
import { MAX_TABLE_SIZE } from '../../records/hash-table.js';
import { SongDatabase } from '../../records/song-database.js';
import {
  renderBlocks,
  renderCities,
  renderCityInsertion,
  renderCityLookup,
  renderCityRemoval,
  renderNameInsertions,
  renderNameRemoval,
  renderNames,
  renderOutOfRange,
} from '../../render/records.js';
import { lookAhead, MAX_LOOK_AHEAD } from '../../text/look-ahead.js';
import { integerArgument } from '../arguments.js';
import type { ExitCode } from '../program.js';
import type { Terminal } from '../terminal.js';
import { type Interpreter, runCommandFile } from './command-file.js';

export function recordsInterpreter(kind: RecordKind, [n, m]: readonly number[]): Interpreter {
  const upTo = (what: string, value: number, max: number): number =>
    integerArgument(what, String(value), 1, max);
  return kind === 'city'
    ? cityInterpreter(new CityStore(upTo('POOL-SIZE', n, MAX_POOL_SIZE), upTo('NUM-RECS', m, MAX_RECORDS)))
    : songInterpreter(
        new SongDatabase(upTo('HASH-SIZE', n, MAX_TABLE_SIZE), upTo('BLOCK-SIZE', m, MAX_POOL_SIZE)),
      );
}

/** Runs a file as cities or as songs, whichever its first clear command is. */
export function runCitiesOrSongs(file: TextFile, numbers: readonly number[], terminal: Terminal): ExitCode {
  const whyNotFound = (): string =>
    `has no city or song command in its first ${MAX_LOOK_AHEAD} characters; say which it holds, with memman cities or memman songs`;
  const [kind, lines] = withPathInErrors(file.name, () => lookAhead(file.lines(), recordKindOf, whyNotFound));
  const interpret = kind === null ? refuseUnknownCommand : recordsInterpreter(kind, numbers);
  return runCommandFile(file, interpret, terminal, lines);
}

function cityInterpreter(store: CityStore): Interpreter {
  return (text) => {
    const command = parseCityCommand(text);
    if (command.verb === 'list') return renderCities(store);
    const { number } = command;
    if (number < 0 || number >= store.capacity) return [renderOutOfRange(number, store)];
    switch (command.verb) {
      case 'insert':
        return renderCityInsertion(number, store.insert(number, command.city));
      case 'remove':
        return [renderCityRemoval(number, store.remove(number))];
      case 'print':
        return [renderCityLookup(number, store.get(number))];
    }
  };
}

function songInterpreter(database: SongDatabase): Interpreter {
  return (text) => {
    const command = parseSongCommand(text);
    switch (command.verb) {
      case 'insert':
        return renderNameInsertions(database.insert(command.artist, command.song));
      case 'remove':
        return [renderNameRemoval(command.kind, command.name, database.remove(command.kind, command.name))];
      case 'print':
        return command.what === 'blocks'
          ? [renderBlocks(database.pool)]
          : renderNames(database, command.what);
    }
  };
}
