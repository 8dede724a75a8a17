import type { Dialect } from '../../format/dialect.js';
import { writePage } from '../../io/page-file.js';
import { pageMap } from '../../render/page.js';
import { DONE, type ExitCode } from '../program.js';
import type { Args } from './options.js';

/** `--html` alone: a page with an empty heap to work on. */
export function emptyPage(args: Args): ExitCode {
  writePage(args.text('html'), { maps: [] }, args.has('force'));
  return DONE;
}

/** `--html` beside `-s`: a page with that map. */
export function writeMapPage(args: Args, file: string, bytes: Uint8Array, dialect: Dialect): void {
  writePage(args.text('html'), { maps: [pageMap(file, bytes, dialect)] }, args.has('force'));
}
