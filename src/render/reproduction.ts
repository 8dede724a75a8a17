import { MAP_NAME } from '../format/names.js';
import { spell } from '../grade/convention.js';
import type { Failure } from '../grade/failure.js';
import { shellWord, writeAt, writeMapLines } from './shell.js';

/** The commands that do what the grader did. */
export function shellLines(command: string, { actions, trial }: Failure): string[] {
  const first = Math.max(
    0,
    actions.findIndex((action) => 'written' in action),
  );
  const lines = actions.slice(first).flatMap((action) => {
    if ('args' in action) return [[command, ...action.args].map(shellWord).join(' ')];
    if ('copy' in action) return [`cp -- ${action.copy.map(shellWord).join(' ')}`];
    if ('cutTo' in action) return [`dd if=/dev/null of=${MAP_NAME} bs=1 seek=${action.cutTo} 2>/dev/null`];
    if ('written' in action) return writeMapLines(spell(action.written, trial.convention));
    const { word, length, address } = action.fill;
    return [`yes ${word} | head -c ${length} | ${writeAt(address)}`];
  });
  // A call that comes first found no file.
  return actions.length === 1 ? [`rm -f ${MAP_NAME}`, ...lines] : lines;
}
