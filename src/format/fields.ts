/** The *fields* of a map are its tags and links: the words that are not user data. */
import { BIN_HEADERS, type Chunk, DIRECTIONS, footerOf, linkField } from './layout.js';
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

/** The fields of a heap of these chunks in which two maps differ, in order of offset. */
export function changedFields(before: Words, after: Words, chunks: readonly Chunk[]): Change[] {
  const changes: Change[] = [];
  const compare = (offset: number, part: string, node: number): void => {
    const values = { before: before.get(offset), after: after.get(offset) };
    if (values.before === values.after) return;
    changes.push({ offset, ...values, field: `the ${part} of ${nameNode(node)}` });
  };
  const compareLinks = (node: number): void => {
    for (const direction of DIRECTIONS) compare(linkField(node, direction), `${direction} link`, node);
  };
  BIN_HEADERS.forEach(compareLinks);
  for (const chunk of chunks) {
    compare(chunk.start, 'header', chunk.start);
    compare(footerOf(chunk), 'footer', chunk.start);
    if (!chunk.used) compareLinks(chunk.start);
  }
  return changes.sort((a, b) => a.offset - b.offset);
}
