import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { workspace } from './cli.js';

const candidates = process.env.PATH.split(delimiter).flatMap((folder) =>
  ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(folder, name)),
);
let browser;

beforeAll(async () => {
  const executablePath = process.env.CHROMIUM ?? candidates.find(existsSync);
  if (!executablePath) throw new Error('Install chromium, or set CHROMIUM to its path');
  browser = await chromium.launch({
    executablePath,
    args: ['--disable-background-networking', '--disable-quic'],
  });
});
afterAll(() => browser?.close());

/** Writes the files, runs memMapMgr with --html, and opens the page offline. Any error or request fails the test. */
export async function open(files, args, options = {}) {
  const space = workspace();
  const { write, mgr, path, read } = space;
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(join(path(name), '..'), { recursive: true });
    write(name, content, { mode: 0o755 });
  }
  expect(mgr(...args, '--html', 'page.html').stderr).toBe('');
  const page = await browser.newPage({ offline: true, viewport: { width: 1366, height: 768 }, ...options });
  const url = pathToFileURL(path('page.html')).href;
  const trouble = [];
  page.on('pageerror', (error) => trouble.push(error.message));
  page.on('console', (message) => trouble.push(message.text()));
  page.on('request', (request) => request.url() !== url && trouble.push(request.url()));
  onTestFinished(async () => {
    await page.close();
    expect(trouble).toEqual([]);
  });
  await page.goto(url);
  const shows = (selector) =>
    expect.poll(() => page.locator(selector).first().textContent(), { timeout: 10_000 });
  const press = (name) => page.getByRole('button', { name, exact: true }).click();
  const saved = async () => {
    const [download] = await Promise.all([page.waitForEvent('download'), press('Save map')]);
    return new Uint8Array(readFileSync(await download.path()));
  };
  return { ...space, page, shows, press, saved, size: read('page.html').length };
}
