import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { type PageData, renderPage } from '../render/page.js';

/** The same path leads to the built viewer from src/io and from dist/cli. */
const VIEWER = join(import.meta.dirname, '../../dist/viewer');

/** A self-contained page, with the viewer's script and style in it. */
export function pageHtml(data: PageData): string {
  const asset = (name: string): string => readFileSync(join(VIEWER, name), 'utf8');
  return renderPage(data, asset('main.js'), asset('style.css'));
}
