/** What the assignment wants in the archive besides the program. It costs nothing here, and is for a person to mark. */
import { joinWithAnd, listOf } from '../lists.js';
import type { Layer } from './layer.js';

const DELIVERABLES = [
  { name: 'a README', path: /(^|\/)README(\.\w+)?$/i },
  { name: 'design.txt', path: /(^|\/)design\.txt$/i },
  { name: 'a folder Test with testing.txt', path: /(^|\/)Test\/testing\.txt$/i },
];

/** One note on what an archive lacks and what it should not hold, or none. */
export function deliverablesNotes({ origin, files, compiled }: Layer): string[] {
  if (!('archive' in origin)) return [];
  const missing = DELIVERABLES.filter(({ path }) => !files.some((name) => path.test(name)));
  const sentences = [
    ...(missing.length > 0 ? [`The archive lacks ${joinWithAnd(missing.map(({ name }) => name))}.`] : []),
    ...(compiled.length > 0
      ? [`The archive should hold no compiled file, but has ${listOf(compiled)}.`]
      : []),
  ];
  return sentences.length > 0 ? [sentences.join(' ')] : [];
}
