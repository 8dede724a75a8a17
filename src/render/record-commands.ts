/** One city or song command, from its text to its output. A line that is malformed or refused throws, and changes nothing. */
import type { CityStore } from '../records/city-store.js';
import { parseCityCommand, parseSongCommand } from '../records/commands.js';
import type { SongDatabase } from '../records/song-database.js';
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
} from './records.js';

export function runCityCommand(store: CityStore, text: string): Iterable<string> {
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
}

export function runSongCommand(database: SongDatabase, text: string): Iterable<string> {
  const command = parseSongCommand(text);
  switch (command.verb) {
    case 'insert':
      return renderNameInsertions(database.insert(command.artist, command.song));
    case 'remove':
      return [renderNameRemoval(command.kind, command.name, database.remove(command.kind, command.name))];
    case 'print':
      return command.what === 'blocks' ? [renderBlocks(database.pool)] : renderNames(database, command.what);
  }
}
