import { readFileSync, type Stats } from 'node:fs';
import { join } from 'node:path';
import { type PageData, renderPage } from '../render/page.js';
import { FileError } from './file-error.js';
import { readHead } from './read-file.js';
import { replaceableFile, replaceFile } from './replace-file.js';

/** The same path leads to the built viewer from src/io and from dist/cli. */
const VIEWER = join(import.meta.dirname, '../../dist/viewer');
const HTML_START = /^\s*<(!doctype html|html)/i;
const SNIFFED_BYTES = 256;

/** A self-contained page, with the viewer's script and style in it. */
export function pageHtml(data: PageData): string {
  const asset = (name: string): string => readFileSync(join(VIEWER, name), 'utf8');
  return renderPage(data, asset('main.js'), asset('style.css'));
}

/** Throws if `writePage` would refuse this path. */
export function checkPageFile(path: string, force: boolean): void {
  requirePage(path, replaceableFile(path), force);
}

/** Writes a page. Without `force` it replaces only another page, never a map or a trace. */
export function writePage(path: string, data: PageData, force: boolean): void {
  const html = pageHtml(data);
  replaceFile(path, (existing) => {
    requirePage(path, existing, force);
    return html;
  });
}

function requirePage(path: string, existing: Stats | undefined, force: boolean): void {
  if (force || existing === undefined || existing.size === 0) return;
  if (!HTML_START.test(new TextDecoder().decode(readHead(path, SNIFFED_BYTES).bytes))) {
    throw new FileError(path, 'is not an HTML page; it is replaced only with --force');
  }
}
