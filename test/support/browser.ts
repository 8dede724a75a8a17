import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, beforeEach, expect, onTestFinished } from 'vitest';
import { writePage } from '../../src/io/page-file.js';
import { workspace } from './cli.js';

const candidates = process.env.PATH.split(delimiter).flatMap((folder) =>
  ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(folder, name)),
);
const AXE = readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8');
let browser;

export const PHONE = { viewport: { width: 360, height: 740 } };

const executablePath = process.env.CHROMIUM ?? candidates.find(existsSync);

beforeAll(async () => {
  const args = ['--disable-background-networking', '--disable-quic'];
  if (executablePath) browser = await chromium.launch({ executablePath, args });
});
beforeEach(({ skip }) => skip(!executablePath, 'Chromium, on the PATH or named by CHROMIUM'));
afterAll(() => browser?.close());

/** Writes the files, runs memMapMgr with --html, and opens the page. */
export async function open(files, args, options = {}) {
  const space = workspace();
  const { write, mgr, path } = space;
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(join(path(name), '..'), { recursive: true });
    write(name, content, { mode: 0o755 });
  }
  expect((await mgr(...args, '--html', 'page.html')).stderr).toBe('');
  return visit(space, options);
}

/** Opens the page that --grade would write for these reports. */
export function openReports(grades, options = {}) {
  const space = workspace();
  writePage(space.path('page.html'), { maps: [], grades }, false);
  return visit(space, options);
}

/** Opens a workspace's page.html. The browser is offline. Any error or request fails the test. */
export async function visit(space, options = {}) {
  const { path, read } = space;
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
  page.setDefaultTimeout(20_000);
  await page.goto(url);
  const shows = (selector) =>
    expect.poll(() => page.locator(selector).first().textContent(), { timeout: 10_000 });
  const press = (name) => page.getByRole('button', { name, exact: true }).click();
  const saved = async () => {
    const [download] = await Promise.all([page.waitForEvent('download'), press('Save map')]);
    return new Uint8Array(readFileSync(await download.path()));
  };
  const allocate = async (...sizes) => {
    for (const size of sizes) {
      await page.getByLabel('Size', { exact: true }).fill(String(size));
      await page.keyboard.press('Enter');
    }
  };
  const chunk = (start) => page.locator(`.chunk[data-start="${start}"]`).first();
  const free = async (...starts) => {
    for (const start of starts) {
      await chunk(start).click();
      await press('Free');
    }
  };
  /** Presses "Copy commands", runs what it gives, and reads the map that this made. */
  const madeByCommands = async () => {
    await press('Copy commands');
    const { stdout, ...ending } = space.sh(await page.getByLabel('Commands').inputValue());
    expect(ending).toMatchObject({ status: 0, stderr: '' });
    return read(/The map is in (.*)/.exec(stdout)[1]);
  };
  /** What axe-core finds, by all of its rules for WCAG 2.2 AA and best practice. */
  const violations = async () => {
    await page.evaluate(AXE);
    const results = await page.evaluate(() => axe.run({ rules: { 'target-size': { enabled: true } } }));
    return results.violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`);
  };
  return {
    ...space,
    allocate,
    chunk,
    free,
    madeByCommands,
    violations,
    page,
    shows,
    press,
    saved,
    size: read('page.html').length,
  };
}
