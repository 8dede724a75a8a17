/** The lines of city and song command files. */
import {
  firstWord,
  isInteger,
  MalformedError,
  parseInteger,
  quote,
  requireEnd,
  splitKeyword,
} from '../syntax.js';
import { type City, MAX_COORDINATE, MIN_COORDINATE } from './city-store.js';
import type { NameKind } from './song-database.js';

export type CityCommand =
  | { readonly verb: 'insert'; readonly number: number; readonly city: City }
  | { readonly verb: 'remove' | 'print'; readonly number: number }
  | { readonly verb: 'list' };

export type SongCommand =
  | { readonly verb: 'insert'; readonly artist: string; readonly song: string }
  | { readonly verb: 'remove'; readonly kind: NameKind; readonly name: string }
  | { readonly verb: 'print'; readonly what: NameKind | 'blocks' };

export type RecordKind = 'city' | 'song';

const SEPARATOR = /<SEP>/i;
const VERBS = ['insert', 'remove', 'print'] as const;
/** What `print` lists, by the word after it. Later editions of the assignment write the plurals. */
const LISTS = new Map<string, NameKind | 'blocks'>([
  ['artist', 'artist'],
  ['artists', 'artist'],
  ['song', 'song'],
  ['songs', 'song'],
  ['blocks', 'blocks'],
]);

/** Which assignment a line is plainly written for; null if it could be meant for either, or for neither. */
export function recordKindOf(text: string): RecordKind | null {
  const [verb, first = '', ...others] = text.toLowerCase().split(/\s+/, 4);
  if (verb === 'insert') {
    if (SEPARATOR.test(text)) return 'song';
    return others.length === 2 && [first, ...others].every(isInteger) ? 'city' : null;
  }
  if (verb !== 'remove' && verb !== 'print') return null;
  if (LISTS.has(first)) return 'song';
  return others.length === 0 && (isInteger(first) || (verb === 'print' && first === '')) ? 'city' : null;
}

export function parseCityCommand(text: string): CityCommand {
  const [verb, operands] = splitKeyword(text, VERBS);
  if (recordKindOf(text) === 'song') throw new MalformedError(mixedKinds('song', 'city'));
  if (verb === 'print' && operands === '') return { verb: 'list' };
  const [numberText, rest] = firstWord(operands);
  const number = parseInteger('the record number', numberText);
  if (verb !== 'insert') {
    requireEnd(rest);
    return { verb, number };
  }
  const [xText, afterX] = firstWord(rest);
  const [yText, name] = firstWord(afterX);
  const x = parseInteger('x', xText, MIN_COORDINATE, MAX_COORDINATE);
  const y = parseInteger('y', yText, MIN_COORDINATE, MAX_COORDINATE);
  return { verb, number, city: { x, y, name } };
}

export function parseSongCommand(text: string): SongCommand {
  const [verb, operands] = splitKeyword(text, VERBS);
  const refuse = (reason: string): MalformedError =>
    new MalformedError(recordKindOf(text) === 'city' ? `${mixedKinds('city', 'song')}; ${reason}` : reason);
  if (verb === 'insert') {
    const at = operands.search(SEPARATOR);
    const song = operands.slice(at + '<SEP>'.length);
    if (at >= 0 && !SEPARATOR.test(song)) return { verb, artist: operands.slice(0, at), song };
    const count = operands.split(SEPARATOR).length - 1;
    throw refuse(`insert needs one <SEP> between the artist and the song, and has ${count || 'none'}`);
  }
  const [word, rest] = firstWord(operands);
  const what = word.toLowerCase();
  if (verb === 'remove') {
    if (isNameKind(what)) return { verb, kind: what, name: rest };
    throw refuse(`remove needs artist or song, not ${quote(word)}`);
  }
  const list = LISTS.get(what);
  if (list === undefined) throw refuse(`print needs artist, song or blocks, not ${quote(word)}`);
  requireEnd(rest);
  return { verb, what: list };
}

/** Why a line cannot be understood in a file whose other lines do not show what it holds. */
export function refuseUnknownCommand(text: string): never {
  requireKnownVerb(text);
  throw new MalformedError(
    'this is neither a city command (insert N X Y NAME) nor a song command (insert ARTIST<SEP>SONG)',
  );
}

/** An unknown verb is the plainer thing to report, and `splitKeyword` has the words for it. */
function requireKnownVerb(text: string): void {
  splitKeyword(text, VERBS);
}

const isNameKind = (word: string): word is NameKind => word === 'artist' || word === 'song';

const mixedKinds = (found: RecordKind, expected: RecordKind): string =>
  `a ${found} command among ${expected} commands; a file cannot mix the two`;
