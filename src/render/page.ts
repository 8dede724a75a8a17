import type { Dialect } from '../format/dialect.js';
import type { Operation } from '../trace/operation.js';
import { type Packed, pack } from './packed-map.js';
import type { Report } from './report.js';

export const MAX_PAGE_MAPS = 200;

export interface PageMap {
  /** Null for a new map. */
  readonly name: string | null;
  readonly packed: Packed;
  /** As much of the dialect as is known. */
  readonly dialect: Partial<Dialect>;
}

/** A file that --check was given, and that is missing or is not the size of a map. */
export interface UnreadableFile {
  readonly name: string;
  readonly error: string;
}

export interface PageTrace {
  readonly name: string;
  readonly neededBytes: number;
  readonly operations: readonly Operation[];
}

/** What a page carries: bytes and operations. The viewer works out the rest, with the library's own code. */
export interface PageData {
  readonly maps: readonly (PageMap | UnreadableFile)[];
  /** It is replayed on the first map. */
  readonly trace?: PageTrace;
  readonly grades?: readonly Report[];
}

export function pageMap(name: string | null, bytes: Uint8Array, dialect: Partial<Dialect> = {}): PageMap {
  return { name, packed: pack(bytes), dialect };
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
