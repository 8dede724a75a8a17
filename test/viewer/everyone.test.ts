import { expect, it } from 'vitest';
import { open, openReports, PHONE } from '../support/browser.js';
import { Model } from '../support/model.js';
import { report, sample, unbuilt, unmarked } from './reports.js';

const MAP = Model.of([-36, 20, -64, 8, 8]).bytes();
const LOOKS = [
  ['light', {}],
  ['dark, on a phone', { ...PHONE, colorScheme: 'dark' }],
];

/** From 0 for black to 255 for white: the mean of an element's pixels, as they are painted. */
async function brightness(page, selector) {
  const png = await page.locator(selector).first().screenshot();
  return page.evaluate(
    async (bytes) => {
      const image = await createImageBitmap(new Blob([new Uint8Array(bytes)]));
      const context = new OffscreenCanvas(image.width, image.height).getContext('2d');
      context.drawImage(image, 0, 0);
      const colours = context.getImageData(0, 0, image.width, image.height).data.filter((_, i) => i % 4 < 3);
      return colours.reduce((sum, value) => sum + value, 0) / colours.length;
    },
    [...png],
  );
}

it.each(LOOKS)(
  'passes axe-core in a replay, after a merge, and with damage and an error: %s',
  async (_, look) => {
    const { page, free, violations, allocate } = await open(
      { m: MAP, t: 'a 0 8\n' },
      ['--replay', 't', '-i', 'm'],
      look,
    );
    await free(108);
    await allocate('x');
    expect(await violations()).toEqual([]);
    await page.getByLabel('Word at 74').fill('3');
    await page.keyboard.press('Enter');
    await page.locator('#problems').waitFor();
    expect(await violations()).toEqual([]);
  },
);

it.each(LOOKS)('passes axe-core in the class table and in a report: %s', async (_, look) => {
  const { page, violations, shows } = await openReports(
    [report({ sample: sample('used 20') }), unbuilt('bob'), unmarked('cy')],
    look,
  );
  expect(await violations()).toEqual([]);
  await page.getByRole('link', { name: 'ada' }).first().click();
  await shows('.chunk').toContain('72');
  expect(await violations()).toEqual([]);
  expect(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth)).toBe(true);
});

const shortestSide = (page) =>
  page
    .locator(':is(button, select, a, input:not([type=file]), .file label):visible')
    .evaluateAll((all) => Math.min(...all.flatMap((e) => [e.offsetWidth, e.offsetHeight])));

it.each([
  [24, 'with a mouse', {}],
  [44, 'on a phone', PHONE],
  [44, 'on a tablet', { hasTouch: true }],
])('gives every control, those of the bins too, %i px each way %s', async (pixels, _, screen) => {
  const { page } = await open({ m: MAP, t: 'a 0 400\n' }, ['--replay', 't', '-i', 'm'], screen);
  expect(await page.locator('#bins button').count()).toBe(5);
  expect(await shortestSide(page)).toBeGreaterThanOrEqual(pixels);

  const reports = await openReports([report({ sample: sample('used 20') }), unbuilt('bob')], screen);
  expect(await shortestSide(reports.page)).toBeGreaterThanOrEqual(pixels);
  await reports.page.getByRole('link', { name: 'ada' }).first().click();
  await reports.shows('h1').toBe('ada');
  expect(await shortestSide(reports.page)).toBeGreaterThanOrEqual(pixels);
});

it('gives a screen reader the chunks in address order, with their status', async () => {
  const { page, allocate } = await open({ m: MAP }, ['-s', 'm']);
  await allocate(8);
  expect(
    (await page.locator('.heap').ariaSnapshot()).match(/(?<=img "Chunk at )\d+: \d+ bytes, (free|in use)/g),
  ).toEqual([
    '72: 12 bytes, in use',
    '84: 24 bytes, free',
    '108: 20 bytes, in use',
    '128: 64 bytes, free',
    '192: 8 bytes, in use',
    '200: 8 bytes, in use',
    '208: 65328 bytes, free',
  ]);
});

it('announces nothing during Play, then the step that it stopped at, and then each selection', async () => {
  const trace = Array.from({ length: 300 }, (_, id) => `a ${id} 4\n`).join('');
  const { page, press, shows } = await open({ t: trace }, ['--replay', 't']);
  await shows('[role=status]').toContain('before the first operation');
  await page.evaluate(() => {
    window.announced = [];
    for (const region of document.querySelectorAll('[aria-live], [role=status], [role=alert], output')) {
      const observer = new MutationObserver(() => window.announced.push(region.textContent));
      observer.observe(region, { childList: true, characterData: true, subtree: true });
    }
  });
  await page.getByRole('combobox', { name: 'Speed' }).selectOption('300');
  await press('Play');
  await shows('[role=status]').toContain('chunk at 2464');
  expect(await page.evaluate(() => window.announced)).toHaveLength(1);
  await page.keyboard.press('ArrowLeft');
  await shows('[role=status]').toContain('Chunk at 2456: 8 bytes, in use');
});

it.each(['light', 'dark'])(
  'tells chunks in use from free ones with %s forced colours',
  async (colorScheme) => {
    const { page } = await open({ m: MAP }, ['-s', 'm'], { colorScheme, forcedColors: 'active' });
    const difference = (await brightness(page, '.chunk.used')) - (await brightness(page, '.chunk.free'));
    expect(Math.abs(difference)).toBeGreaterThan(120);
  },
);

it('prints black on white from the dark theme, with the fills and without the controls', async () => {
  const { page, press } = await openReports([report()]);
  await press('Theme');
  await page.emulateMedia({ media: 'print' });
  const style = (selector) =>
    page
      .locator(selector)
      .first()
      .evaluate((e) => {
        const { color, printColorAdjust } = getComputedStyle(e);
        return { red: Number(/\d+/.exec(color)), printColorAdjust };
      });
  expect((await style('#score')).red).toBeLessThan(50);
  expect(await brightness(page, '#checks')).toBeGreaterThan(230);
  expect((await style('.chunk.used')).printColorAdjust).toBe('exact');
  expect(await page.locator('button:visible').count()).toBe(0);
  expect(
    await page.locator('pre').evaluateAll((all) => all.filter((e) => e.scrollWidth > e.clientWidth).length),
  ).toBe(0);
});
