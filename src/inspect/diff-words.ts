/** Compares two maps word by word, which needs neither of them to be valid. */
import type { MapAnalysis } from '../check/check.js';
import { nameField } from '../format/fields.js';
import { addressOf, MAP_SIZE, WORD } from '../format/layout.js';
import type { DataDifference } from './diff.js';
import { isLink, isTag, type LinkRole, type Role, type TagRole, WordRoles } from './word-roles.js';

/** What one of the maps has in a word. */
export interface WordValue {
  /** In that map's byte order. */
  readonly value: number;
  /** What the word is for in that map. */
  readonly role: Role['part'];
  /** For a link, the offset that it names in that map's dialect; null if it can name none. */
  readonly target?: number | null;
}

/** A word that is a tag or link in at least one of the maps, and says something else in the other. */
export interface WordDifference {
  readonly kind: 'word';
  readonly offset: number;
  /** Which word it is, such as "the footer of the chunk at 72". The first map names it, if it can. */
  readonly field: string;
  readonly a: WordValue;
  readonly b: WordValue;
}

/** The bytes of one allocation that differ, among those that are user data in both maps. */
export interface DataRangesDifference extends DataDifference {
  /** `end` is the first offset past a range. */
  readonly ranges: readonly { readonly start: number; readonly end: number }[];
}

export interface WordComparison {
  readonly words: readonly WordDifference[];
  readonly data: readonly DataRangesDifference[];
  /** Where the comparison stopped, which is before the end of the map if a file was cut short. */
  readonly comparedBytes: number;
}

interface Side extends MapAnalysis {
  readonly roles: WordRoles;
}

/** The tags, links and user data that differ. Dialects, and leftovers in free chunks, do not count. */
export function diffWords(mapA: MapAnalysis, mapB: MapAnalysis): WordComparison {
  const [a, b] = [mapA, mapB].map((map): Side => ({ ...map, roles: new WordRoles(map) }));
  const comparedBytes = Math.min(a.knownBytes ?? MAP_SIZE, b.knownBytes ?? MAP_SIZE);
  const words: WordDifference[] = [];
  const dataOffsets = new Map<number, number[]>();

  for (let offset = 0; offset < comparedBytes; offset += WORD) {
    const roles = [roleAt(offset, a, b), roleAt(offset, b, a)];
    if (roles.every(({ part }) => part === 'data')) {
      const address = addressOf(roles[0].node);
      for (const byte of differingBytes(offset, a, b).filter((byte) => byte < comparedBytes)) {
        if (!dataOffsets.has(address)) dataOffsets.set(address, []);
        dataOffsets.get(address)?.push(byte);
      }
    } else if (offset + WORD <= comparedBytes) {
      const fields = roles.filter((role) => isTag(role) || isLink(role));
      const field = fields.find((role) => !saysTheSame(offset, role, a, b));
      if (field !== undefined) words.push(wordDifference(offset, field, [a, b], roles));
    }
  }
  const data = [...dataOffsets].map(([address, offsets]) => dataDifference(address, offsets));
  return { words, data, comparedBytes };
}

/** Where damage leaves one map's layout a guess, the other's is the better guide. */
function roleAt(offset: number, own: Side, other: Side): Role {
  const guide = own.roles.isGuess(offset) && !other.roles.isGuess(offset) ? other : own;
  return guide.roles.at(offset);
}

function differingBytes(offset: number, a: Side, b: Side): number[] {
  return [offset, offset + 1].filter((byte) => a.image.bytes[byte] !== b.image.bytes[byte]);
}

/**
 * Whether a word means the same in both maps, when each reads it as `field` in its own dialect.
 * Damage follows no dialect. So two words that make no sense also agree if they have the same value, as null
 * links do, or the same bytes, as they have after the same overrun.
 */
function saysTheSame(offset: number, field: TagRole | LinkRole, a: Side, b: Side): boolean {
  const [inA, inB] = [a, b].map((map) => read(offset, field, map));
  if (inA.meaning !== null && inA.meaning === inB.meaning) return true;
  if (inA.makesSense || inB.makesSense) return false;
  return inA.value === inB.value || differingBytes(offset, a, b).length === 0;
}

/** A tag means its value, and a link its target. */
function read(
  offset: number,
  field: TagRole | LinkRole,
  { image, roles }: Side,
): { value: number; meaning: number | null; makesSense: boolean } {
  const value = image.words.get(offset);
  if (isTag(field)) return { value, meaning: value, makesSense: value === field.tag };
  const target = image.follow(field.node, field.part);
  const makesSense = target !== null && (target === field.ringHeader || roles.startsChunk(target));
  return { value, meaning: target, makesSense };
}

function wordDifference(
  offset: number,
  field: TagRole | LinkRole,
  maps: readonly Side[],
  roles: readonly Role[],
): WordDifference {
  const [a, b] = maps.map(({ image }, index): WordValue => {
    const role = roles[index];
    const word = { value: image.words.get(offset), role: role.part };
    return isLink(role) ? { ...word, target: image.follow(role.node, role.part) } : word;
  });
  const name = nameField({ ...field, offset, before: a.value, after: b.value });
  return { kind: 'word', offset, field: name, a, b };
}

function dataDifference(address: number, offsets: readonly number[]): DataRangesDifference {
  const ranges: { start: number; end: number }[] = [];
  for (const offset of offsets) {
    const last = ranges.at(-1);
    if (last?.end === offset) last.end++;
    else ranges.push({ start: offset, end: offset + 1 });
  }
  return { kind: 'data', address, offset: offsets[0], count: offsets.length, ranges };
}
