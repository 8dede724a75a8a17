/** The option --explain, of -a, -f and -r. */
import { analyseMap, inRingOrder } from '../../check/check.js';
import type { Dialect } from '../../format/dialect.js';
import { effectOf } from '../../inspect/effect.js';
import { describeCall, type HeapCall } from '../../inspect/explain.js';
import { renderEffect } from '../../render/effect.js';

/** What a call did, given the file's bytes before and after it: a sentence, and each word that changed. */
export function explainCall(
  call: HeapCall,
  oldBytes: Uint8Array,
  newBytes: Uint8Array,
  dialect: Dialect,
): string {
  const [before, after] = [analyseMap(oldBytes, dialect), analyseMap(newBytes, dialect)];
  const lines = renderEffect(describeCall(call, before.chunks, inRingOrder(after)), effectOf(before, after));
  return `${lines.join('\n')}\n`;
}
