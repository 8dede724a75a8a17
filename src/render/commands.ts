/** A page's history as the commands that give the same file. */
import { NATIVE } from '../format/dialect.js';
import { MAP_NAME } from '../format/names.js';
import type { MapHistory } from '../history/history.js';
import type { Action } from '../history/map-editor.js';
import { MemoryMap } from '../map/memory-map.js';
import { printBytes, shellWord, writeAt, writeMapLines } from './shell.js';
import { baseName } from './text.js';

/** `source` is the file that the history starts from, or null if there is none. The commands work on a copy. */
export function renderCommands(
  { initial, actions, totals }: MapHistory,
  steps: number,
  source: string | null,
): string[] {
  const { links, endian } = initial.image.dialect;
  const copy = baseName(source ?? '').toLowerCase() === MAP_NAME ? 'copy.bin' : MAP_NAME;
  // A full map cannot show that its links are `data`, so each call is told.
  const call = (mode: string, rest: string): string =>
    `memMapMgr ${mode} ${copy} ${rest}${links === 'data' ? ' --links data' : ''}`;
  const lineFor = (action: Action): string[] => {
    switch (action.kind) {
      case 'allocate':
        return [call('-a', `-b ${action.size}`)];
      case 'free':
        return [call('-f', `-p ${action.address}`)];
      case 'resize':
        return [call('-r', `-p ${action.address} -b ${action.size}`)];
      case 'write':
        return [call('-w', `-p ${action.address} --text ${shellWord(action.text)}`)];
      case 'edit': {
        const bytes = Uint8Array.of(action.word, action.word >> 8);
        return [
          `${printBytes(endian === NATIVE.endian ? bytes : bytes.reverse())} | ${writeAt(action.offset, copy)}`,
        ];
      }
      case 'repair':
        return [`memMapMgr --repair ${copy} -e ${copy} --links ${links} --endian ${endian}`];
      case 'nothing':
        return [];
    }
  };
  const start = source === null ? makeMap(initial.image.bytes, copy) : [`cp -- ${shellWord(source)} ${copy}`];
  const done = actions.slice(0, steps).filter((_, index) => totals[index + 1].isDone);
  return [...start, ...done.flatMap(lineFor)];
}

function makeMap(bytes: Uint8Array, file: string): string[] {
  const isNew = MemoryMap.create().bytes.every((byte, offset) => byte === bytes[offset]);
  return isNew ? [`memMapMgr -c ${file}`] : writeMapLines(bytes, file);
}
