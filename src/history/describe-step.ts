import { inRingOrder, type MapAnalysis } from '../check/check.js';
import type { Effect } from '../inspect/effect.js';
import { describeCall } from '../inspect/explain.js';
import { counted } from '../syntax.js';
import type { Action } from './map-editor.js';

const MOST_CHUNKS_NAMED = 5;

/** What one step of a history did, in a sentence. */
export function describeStep(
  action: Action,
  before: MapAnalysis,
  after: MapAnalysis,
  { changes }: Effect,
): string {
  switch (action.kind) {
    case 'write': {
      const { length } = new TextEncoder().encode(action.text);
      return `The text is written at address ${action.address}, in ${counted(length, 'byte')}.`;
    }
    case 'edit': {
      const verdict =
        after.problems.length === 0
          ? 'the map is valid'
          : `the checker finds ${counted(after.problems.length, 'problem')}`;
      return `The word at ${action.offset} is set to ${action.word} by hand, and ${verdict}.`;
    }
    case 'repair': {
      const rewrites = `The repair rewrites ${counted(changes.length, 'word')}`;
      const uncertain = before.chunks.filter((chunk) => chunk.uncertain).map(({ start }) => start);
      return uncertain.length === 0 ? `${rewrites}.` : `${rewrites}; ${keptInUse(uncertain)}.`;
    }
    case 'nothing':
      return 'This step frees a null pointer or asks for 0 bytes, so there is nothing to do.';
    default:
      return describeCall(action, before.chunks, inRingOrder(after));
  }
}

function keptInUse(starts: readonly number[]): string {
  if (starts.length === 1) return `the chunk at ${starts[0]} is uncertain, so it is kept in use`;
  const named = starts.slice(0, MOST_CHUNKS_NAMED).map(String);
  if (starts.length > named.length) named.push(`${starts.length - named.length} more`);
  return `the chunks at ${named.slice(0, -1).join(', ')} and ${named.at(-1)} are uncertain, so they are kept in use`;
}
