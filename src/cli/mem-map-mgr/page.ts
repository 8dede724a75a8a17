import { writePage } from '../../io/page-file.js';
import { DONE, type ExitCode } from '../program.js';
import type { Args } from './options.js';

/** `--html` alone: a page with an empty heap to work on. */
export function emptyPage(args: Args): ExitCode {
  writePage(args.text('html'), { maps: [] }, args.has('force'));
  return DONE;
}
