/** The *fields* of a map are its tags and links: the words that are not user data. */
import { BIN_HEADERS, type Chunk, DIRECTIONS, type Direction, footerOf, linkField } from './layout.js';
import { nameNode } from './names.js';
import type { Words } from './words.js';

/** One tag or link that holds different values in two maps. */
export interface Change {
  readonly offset: number;
  readonly before: number;
  readonly after: number;
  /** Which word it is, such as "the footer of the chunk at 72". */
  readonly field: string;
}

/** The same before it is put into words. */
export interface FieldChange extends Omit<Change, 'field'> {
  /** The chunk or bin header that has the field. */
  readonly node: number;
  /** Which of its tags, or which of its links. */
  readonly part: 'header' | 'footer' | Direction;
  /** Set if the word has ceased to be that field, as the links of a chunk do when it is allocated. */
  readonly isOld?: boolean;
}

/** The fields of a heap of these chunks in which two maps differ, in order of offset. */
export function differingFields(before: Words, after: Words, chunks: readonly Chunk[]): FieldChange[] {
  const changes: FieldChange[] = [];
  const compare = (offset: number, node: number, part: FieldChange['part']): void => {
    const values = { before: before.get(offset), after: after.get(offset) };
    if (values.before !== values.after) changes.push({ offset, node, part, ...values });
  };
  const compareLinks = (node: number): void => {
    for (const direction of DIRECTIONS) compare(linkField(node, direction), node, direction);
  };
  BIN_HEADERS.forEach(compareLinks);
  for (const chunk of chunks) {
    compare(chunk.start, chunk.start, 'header');
    compare(footerOf(chunk), chunk.start, 'footer');
    if (!chunk.used) compareLinks(chunk.start);
  }
  return changes.sort((a, b) => a.offset - b.offset);
}

/** Like `differingFields`, with each field named. */
export const changedFields = (before: Words, after: Words, chunks: readonly Chunk[]): Change[] =>
  differingFields(before, after, chunks).map(withFieldName);

export function withFieldName(change: FieldChange): Change {
  const { offset, before, after } = change;
  return { offset, before, after, field: nameField(change) };
}

const PART_NAMES = { header: 'header', footer: 'footer', forward: 'forward link', backward: 'backward link' };

export const nameField = ({ node, part, isOld }: FieldChange): string =>
  `the ${isOld ? 'old ' : ''}${PART_NAMES[part]} of ${nameNode(node)}`;
