/** A page's history as lines to paste into a shell, which make the same map. */
import { isSameBytes } from '../format/bytes.js';
import { type Dialect, NATIVE } from '../format/dialect.js';
import type { MapHistory } from '../history/history.js';
import type { Action } from '../history/map-editor.js';
import { MemoryMap } from '../map/memory-map.js';
import { printBytes, shellWord, writeAt, writeMapLines } from './shell.js';
import { hex, printable } from './text.js';

export const WHERE_TO_PASTE =
  'Paste these lines in the folder where you built this tool with "make all", or anywhere if you installed it with npm -g.';

/** A student's program has the same name as ours. Ours holds this text, and a package manager's wrapper has this path. */
const SIGNS_OF_OURS = `-e "('./launch.js')('memMapMgr')" -e /memmapmgr/bin/memMapMgr`;
const FIND_PROGRAM = [
  `program=$(grep -lsF ${SIGNS_OF_OURS} ./memMapMgr "$(command -v memMapMgr)" | head -n 1)`,
  `[ "$program" ] || { echo ${shellWord(`The reference memMapMgr is not here. ${WHERE_TO_PASTE}`)} >&2; exit 1; }`,
  'memMapMgr() { "$program" "$@"; }',
];
const CHOOSE_UNUSED_NAME = 'map=map.bin n=1; while [ -e $map ]; do n=$((n + 1)); map=map$n.bin; done';
const MAP = '$map';

/**
 * The lines run in a shell of their own, which stops at the first that fails and leaves the user's shell as it was.
 * They write the first map out, since a page cannot know where its file is, or whether that has changed since.
 */
export function renderCommands({ initial, actions, totals }: MapHistory, steps: number): string[] {
  const done = actions.slice(0, steps).filter((_, index) => totals[index + 1].isDone);
  return [
    "sh -e <<'END'",
    ...FIND_PROGRAM,
    CHOOSE_UNUSED_NAME,
    ...makeMap(initial.image.bytes),
    ...done.flatMap((action) => linesFor(action, initial.image.dialect)),
    `echo "The map is in ${MAP}"`,
    'END',
  ];
}

function makeMap(bytes: Uint8Array): string[] {
  const isNew = isSameBytes(MemoryMap.create().bytes, bytes);
  return isNew ? [`memMapMgr -c ${MAP}`] : writeMapLines(bytes, MAP);
}

function linesFor(action: Action, { links, endian }: Dialect): string[] {
  // A full map cannot show that its links are `data`, so each call is told.
  const call = (mode: string, rest: string): string =>
    `memMapMgr ${mode} ${MAP} ${rest}${links === 'data' ? ' --links data' : ''}`;
  switch (action.kind) {
    case 'allocate':
      return [call('-a', `-b ${action.size}`)];
    case 'free':
      return [call('-f', `-p ${action.address}`)];
    case 'resize':
      return [call('-r', `-p ${action.address} -b ${action.size}`)];
    case 'write':
      return [call('-w', `-p ${action.address} ${textOption(action.text)}`)];
    case 'edit': {
      const bytes = Uint8Array.of(action.word, action.word >> 8);
      return [
        `${printBytes(endian === NATIVE.endian ? bytes : bytes.reverse())} | ${writeAt(action.offset, MAP)}`,
      ];
    }
    case 'repair':
      return [`memMapMgr --repair ${MAP} -e ${MAP} --links ${links} --endian ${endian}`];
    case 'nothing':
      return [];
  }
}

/** Plain sh has no way to quote a control character. */
function textOption(text: string): string {
  if (printable(text) === text) return `--text ${shellWord(text)}`;
  return `--hex ${Array.from(new TextEncoder().encode(text), (byte) => hex(byte, 2)).join('')}`;
}
