import type { Dialect } from '../format/dialect.js';
import type { Operation } from '../trace/parse.js';
import { printable } from './text.js';

export const MAX_PAGE_OPERATIONS = 100_000;
export const MAX_PAGE_MAPS = 200;

export interface PageMap {
  readonly name: string;
  readonly base64: string;
  /** As much of the dialect as the user gave. */
  readonly dialect: Partial<Dialect>;
}

/** What a page carries: raw bytes and operations. The viewer works out the rest, with the library's own code. */
export interface PageData {
  readonly maps: readonly PageMap[];
  /** If given, they are replayed on the first map. */
  readonly operations?: readonly (readonly [kind: Operation['kind'], id: number, size: number])[];
}

export function pageMap(name: string, bytes: Uint8Array, dialect: Partial<Dialect> = {}): PageMap {
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
  return { name: printable(name), base64, dialect };
}

export function replayPage(name: string, initial: Uint8Array, operations: readonly Operation[]): PageData {
  return {
    maps: [pageMap(name, initial)],
    operations: operations.map(({ kind, id, size }) => [kind, id, size]),
  };
}

/** The user's text appears only in the data block, where `<` is escaped so that nothing can close it. */
export function renderPage(data: PageData, script: string, style: string): string {
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'">
<title>memMapMgr</title>
<style>${style}</style>
</head>
<body>
<noscript>This page needs JavaScript to draw the heap.</noscript>
<script id="data" type="application/json">${JSON.stringify(data).replaceAll('<', '\\u003c')}</script>
<script>${script}</script>
</body>
</html>
`;
}
