import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { pack } from '../../src/render/packed-map.js';
import { open, openReports, PHONE } from '../support/browser.js';
import { Model, poke } from '../support/model.js';
import { check, failure, report } from './reports.js';

const SCREENS = [
  ['laptop', {}],
  ['phone', PHONE],
];
/** Chunks at 72, 80, 92, 100, 116, 140, 180 and 5184, and the rest at 15188. */
const LESSON = [4, 8, 4, 12, 20, 36, 5000, 10000];

const example = (path) => readFileSync(new URL(`../../${path}`, import.meta.url));
function reportWithMap(map) {
  const maps = { before: pack(map), legal: null, found: null };
  return report({ checks: [check('split', 'fail', '', { failure: failure({ maps }) })] });
}
const edges = async (locator) => {
  const { x, width } = await locator.boundingBox();
  return [x, x + width];
};
const near = (values) => values.map((value) => expect.closeTo(value, 0));
const labels = (page, selector) =>
  page
    .locator(selector)
    .evaluateAll((all) => all.map((e) => [...e.children].map((c) => c.textContent).join(': ')));

it.each(SCREENS)(
  'keeps the heap still on a %s, with the whole sentence above it and the words below',
  async (_, screen) => {
    const { page, allocate, free, press, chunk } = await open({}, [], screen);
    const places = new Set();
    const look = async () => {
      const { top, isCut, wordsAreBelow } = await page.evaluate(() => {
        const [sentence, heap, words] = ['#sentence', '.heap', '#changes'].map((s) =>
          document.querySelector(s),
        );
        return {
          top: heap.offsetTop,
          isCut: sentence.scrollHeight > sentence.clientHeight,
          wordsAreBelow: words.offsetTop > heap.offsetTop,
        };
      });
      expect({ isCut, wordsAreBelow }).toEqual({ isCut: false, wordsAreBelow: true });
      places.add(top);
    };
    const steps = [
      () => allocate(...LESSON),
      () => free(80, 100, 140),
      () => free(92),
      async () => {
        await chunk(180).click();
        await page.getByLabel('Size').fill('20000');
        await press('Resize');
      },
      () => allocate('x'),
      async () => {
        await page.locator('#hex input').first().fill('3');
        await page.keyboard.press('Enter');
      },
      () => press('Repair'),
      () => press('Copy commands'),
    ];
    await look();
    for (const step of steps) {
      await step();
      await look();
    }
    expect(places.size).toBe(1);
  },
);

it.each(SCREENS)('keeps the heap still on a %s through a replay', async (_, screen) => {
  const trace = Array.from(
    { length: 120 },
    (_, id) => `a ${id} 500\n${id % 3 === 1 ? `f ${id - 1}\n` : ''}`,
  ).join('');
  const { page, shows } = await open({ t: trace }, ['--replay', 't'], screen);
  const places = new Set();
  for (const step of [0, 1, 10, 100, 160]) {
    await page.getByRole('slider').fill(String(step));
    await shows('#position').toContain(`step ${step} `);
    places.add(await page.locator('.heap').evaluate((e) => e.offsetTop));
  }
  expect(places.size).toBe(1);
});

/** Where the heap starts, for each of many widths of the page. */
const topsByWidth = (page) =>
  page.evaluate(() => {
    const tops = Array.from({ length: 200 }, (_, i) => {
      document.body.style.width = `${360 + 5 * i}px`;
      return document.querySelector('.heap').offsetTop;
    });
    document.body.style.width = '';
    return tops;
  });

it('keeps the heap still at any width when a thousand problems are repaired', async () => {
  const footers = Array.from({ length: 1000 }, (_, i) => [78 + 8 * i, 8]);
  const map = poke(Model.of(Array(1000).fill(8)).bytes({ links: 'data', endian: 'big' }), footers, 'big');
  const { page, press, shows } = await open({ m: map }, ['--check', 'm']);
  await shows('#totals').toContain('1000 problems');
  const first = await topsByWidth(page);
  await press('Repair');
  expect(await topsByWidth(page)).toEqual(first);
});

it('keeps the heap still at any width, from the first step to the last and into damage', async () => {
  const trace = Array.from({ length: 120 }, (_, id) => `a ${id} 500\n`).join('');
  const { page, shows } = await open({ t: trace }, ['--replay', 't']);
  const first = await topsByWidth(page);
  await page.getByRole('slider').fill('119');
  await shows('#position').toBe('step 119 of 120');
  expect(await topsByWidth(page)).toEqual(first);
  await page.locator('#hex input').first().fill('3');
  await page.keyboard.press('Enter');
  await shows('#totals').toContain('problem');
  expect(await topsByWidth(page)).toEqual(first);
});

it.each(SCREENS)(
  'labels each chunk with its start on a %s, large enough to read and click',
  async (_, screen) => {
    const { page, allocate } = await open({}, [], screen);
    await allocate(...LESSON);
    const expected = [
      [72, 8],
      [80, 12],
      [92, 8],
      [100, 16],
      [116, 24],
      [140, 40],
      [180, 5004],
      [5184, 10004],
      [15188, 50348],
    ];
    expect((await labels(page, '.chunk')).map((label) => label.match(/\d+/g).map(Number))).toEqual(expected);
    const cramped = await page
      .locator('.box, .heap .before')
      .evaluateAll((all) =>
        all
          .filter(
            (e) =>
              Math.min(e.offsetWidth, e.offsetHeight) < 24 ||
              [...e.children].some((label) => label.offsetWidth > e.offsetWidth),
          )
          .map((e) => e.title),
      );
    expect(cramped).toEqual([]);
  },
);

it.each(SCREENS)('never zooms back in during a replay on a %s', async (_, screen) => {
  const { page, chunk } = await open({ t: example('docs/examples/trace.rep') }, ['--replay', 't'], screen);
  await chunk(72).waitFor();
  const zooms = await page.evaluate(() =>
    Array.from({ length: Number(document.querySelector('[type=range]').max) }, () => {
      document.dispatchEvent(new KeyboardEvent('keydown', { key: '.' }));
      return Number.parseInt(document.querySelector('#zoom').textContent, 10);
    }),
  );
  expect(zooms.at(-1)).toBeLessThan(zooms[0]);
  expect(zooms).toEqual(zooms.toSorted((a, b) => b - a));
});

it('zooms out to fit the heap, until the user zooms', async () => {
  const { page, press, shows } = await open(
    { t: Array.from({ length: 60 }, (_, id) => `a ${id} 100\n`).join('') },
    ['--replay', 't'],
  );
  const zoomAt = async (step) => {
    await page.getByRole('slider').fill(String(step));
    await shows('#position').toContain(`step ${step} `);
    return Number.parseInt(await page.locator('#zoom').textContent(), 10);
  };
  expect([await zoomAt(2), await zoomAt(60)]).toEqual([100, 25]);
  await press('Zoom in');
  expect([await zoomAt(2), await zoomAt(60)]).toEqual([35, 35]);
});

it('fits each map afresh when it is chosen', async () => {
  const files = { long: Model.of(Array(100).fill(40)).bytes(), short: Model.of([40]).bytes() };
  const { page, shows } = await open(files, ['--check', 'long', 'short']);
  await shows('#zoom').toBe('25%');
  await page.getByRole('combobox', { name: 'Map' }).selectOption('✓ short');
  await shows('#zoom').toBe('100%');
});

it.each(SCREENS)(
  'draws the rest of the heap widest on a %s, and marks it as shortened',
  async (_, screen) => {
    const { page, chunk } = await open({ m: example('maps/fragmented.bin') }, ['-s', 'm'], screen);
    await chunk(492).waitFor();
    const widths = await page.locator('.chunk').evaluateAll((all) => all.map((e) => e.offsetWidth));
    expect(widths.at(-1)).toBe(Math.max(...widths));
    expect(await labels(page, '.chunk.long')).toEqual(['at 492: 65044 free']);
  },
);

it('shows what a split or a merge replaced, lined up with what is there now', async () => {
  const { page, allocate, free, chunk } = await open({ m: Model.of([8, -24, 20, -28, 8]).bytes() }, [
    '-s',
    'm',
  ]);
  const before = (start) => page.locator(`.before[data-start="${start}"]`);
  expect(await labels(page, '.heap .before')).toEqual([]);

  const places = await Promise.all([80, 104, 124].map((start) => edges(chunk(start))));
  await free(104);
  expect(await labels(page, '.heap .before')).toEqual([
    'at 80: was 24 free',
    'at 104: was 20 in use',
    'at 124: was 28 free',
  ]);
  expect(await Promise.all([80, 104, 124].map((start) => edges(before(start))))).toEqual(places.map(near));
  expect(await edges(chunk(80))).toEqual(near([places[0][0], places[2][1]]));

  await allocate(20);
  expect(await labels(page, '.heap .before')).toEqual(['at 80: was 72 free']);
  expect(await edges(before(80))).toEqual(near([(await edges(chunk(80)))[0], (await edges(chunk(104)))[1]]));
});

it.each(SCREENS)(
  'draws the 18 bin headers as cells on a %s, and a click anywhere in one selects it',
  async (_, screen) => {
    const { page, shows } = await open({}, [], screen);
    const cells = page.locator('.bin-cell');
    expect(await cells.locator('.label').allTextContents()).toEqual(
      Array.from({ length: 18 }, (_, bin) => `bin ${bin}`),
    );
    for (const bin of [17, 8, 0]) {
      const { width } = await cells.nth(bin).boundingBox();
      await cells.nth(bin).click({ position: { x: width - 4, y: 10 } });
      await shows('#hex .title').toContain(`Header of bin ${bin},`);
    }
  },
);

it.each([
  ['on a laptop', {}, 'screen'],
  ['on a phone', PHONE, 'screen'],
  ['on paper', {}, 'print'],
])('lands each arrow on the chunk or bin that its link names, %s', async (_, screen, media) => {
  const { page, chunk } = await open(
    { m: Model.of([-36, 20, 40000, 8, -64, 8]).bytes() },
    ['-s', 'm'],
    screen,
  );
  await page.locator('.heap').scrollIntoViewIfNeeded();
  await page.emulateMedia({ media });
  // A sheet's width is not the one that was drawn for, and no script runs once it is known.
  const pointedAt = await page.evaluate(
    (width) => {
      document.querySelector('.canvas').style.width = width;
      return ['forward', 'backward'].map((direction) => {
        const head = document.querySelector(`.${direction} polygon`);
        const [tip, base] = [...head.points].map((point) => point.matrixTransform(head.getScreenCTM()));
        return document.elementFromPoint(tip.x, tip.y + 3 * Math.sign(tip.y - base.y)).closest('.box').title;
      });
    },
    media === 'print' ? '600px' : '',
  );
  expect(pointedAt).toEqual([
    expect.stringContaining('Chunk at 40136:'),
    expect.stringContaining('Header of bin 7,'),
  ]);
  await chunk(108).click();
  expect(await page.locator('.arrow').count()).toBe(0);
});

it.each([360, 500, 1366])('keeps the arrows out of the bin cells in a window %i px wide', async (width) => {
  // Bins 0, 7 and 17 each have a chunk, and on a phone each is in a row of its own.
  const map = Model.of([-8, 8, -36, 8]).bytes();
  const { page } = await open({ m: map }, ['-s', 'm'], { viewport: { width, height: 740 } });
  const crossedCells = () => {
    const cells = [...document.querySelectorAll('.bin-cell')];
    const points = [...document.querySelectorAll('.arrow path')].flatMap((path) =>
      Array.from({ length: 200 }, (_, i) =>
        path.getPointAtLength((path.getTotalLength() * i) / 200).matrixTransform(path.getScreenCTM()),
      ),
    );
    const isCrossed = (cell) => {
      const { left, right, top, bottom } = cell.getBoundingClientRect();
      return points.some(({ x, y }) => x > left && x < right && y > top + 1 && y < bottom - 1);
    };
    return cells.filter(isCrossed).map((cell) => cell.title);
  };
  // The bins' headers, and then their chunks.
  for (const start of [0, 28, 68, 72, 88, 132]) {
    await page.locator(`.box[data-start="${start}"]`).click();
    expect(await page.locator('.arrow').count()).toBeGreaterThan(0);
    expect(await page.evaluate(crossedCells)).toEqual([]);
  }
});

it.each([
  ['a map', (map) => open({ m: map }, ['-s', 'm'])],
  ['a report', (map) => openReports([reportWithMap(map)])],
])('prints a long heap in %s with no sheet left empty and no row cut', async (_, openWith) => {
  const { page, chunk } = await openWith(Model.of(Array(400).fill(40)).bytes());
  await chunk(72).waitFor();
  await page.emulateMedia({ media: 'print' });
  await page.evaluate(() => dispatchEvent(new Event('beforeprint')));
  // A script cannot measure sheets, but the browser breaks columns by the same rules.
  const boxesOnSheets = (height) => {
    document.body.style.cssText = `width: 690px; height: ${height}px; columns: 690px; gap: 0; column-fill: auto`;
    return [...document.querySelectorAll('.chunk')].map((box) => ({
      sheet: Math.floor(box.getBoundingClientRect().left / 690),
      isWhole: box.getClientRects().length === 1 && box.getBoundingClientRect().bottom <= height,
    }));
  };
  // At some of these heights, a row lies across the end of a sheet.
  for (const height of [940, 960, 980, 1000]) {
    const boxes = await page.evaluate(boxesOnSheets, height);
    expect(boxes).toHaveLength(401);
    expect(boxes[0].sheet).toBe(0);
    expect(boxes.at(-1).sheet).toBeGreaterThan(0);
    expect(boxes.filter(({ isWhole }) => !isWhole)).toEqual([]);
  }
});

it('never ends a printed map on a sheet of a few lines', async () => {
  const { page, chunk } = await open({ m: Model.of(Array(261).fill(40)).bytes() }, ['-s', 'm']);
  await chunk(72).waitFor();
  await page.emulateMedia({ media: 'print' });
  await page.evaluate(() => dispatchEvent(new Event('beforeprint')));
  const heightsThatSplitTheEnd = () => {
    const sheetOf = (selector) =>
      Math.floor(document.querySelector(selector).getBoundingClientRect().left / 690);
    return Array.from({ length: 60 }, (_, i) => 500 + 10 * i).filter((height) => {
      document.body.style.cssText = `width: 690px; height: ${height}px; columns: 690px; gap: 0; column-fill: auto`;
      return (
        sheetOf('#hex h2') !== sheetOf('#bins .bin') || sheetOf('.chunk.free') !== sheetOf('#heap .legend')
      );
    });
  };
  expect(await page.evaluate(heightsThatSplitTheEnd)).toEqual([]);
});

it('reaches every chunk of a long heap by scrolling, by the bar that is to scale, and in print', async () => {
  const { page, shows, chunk } = await open({ m: Model.of(Array(1000).fill(40)).bytes() }, ['-s', 'm']);
  await chunk(72).waitFor();
  await page.locator('.heap').evaluate((e) => e.scrollTo(0, e.scrollHeight));
  await chunk(40032).waitFor();
  // Only the rows near the view are drawn.
  expect(await page.locator('.chunk').count()).toBeLessThan(250);
  await chunk(40032).click();
  await shows('#hex .title').toContain('Chunk at 40032:');

  const bar = page.getByRole('img', { name: 'The whole map, to scale' });
  await bar.click({ position: { x: (await bar.boundingBox()).width / 4, y: 5 } });
  const selected = page.locator('.chunk.selected');
  expect(Math.abs((await selected.getAttribute('data-start')) - 16384)).toBeLessThan(150);
  const [box, view] = [await selected.boundingBox(), await page.locator('.heap').boundingBox()];
  expect([box.y >= view.y, box.y + box.height <= view.y + view.height]).toEqual([true, true]);

  await page.evaluate(() =>
    addEventListener('beforeprint', () => (window.printed = document.querySelectorAll('.chunk').length)),
  );
  await page.pdf({ pageRanges: '1' });
  expect(await page.evaluate(() => window.printed)).toBe(1001);
});

it.each(SCREENS)(
  'keeps the bins in view on a %s, with an arrow on one, far down a replay',
  async (_, screen) => {
    const trace = `${Array.from({ length: 400 }, (_, id) => `a ${id} 100\n`).join('')}f 350\n`;
    const { page, chunk } = await open({ t: trace }, ['--replay', 't'], screen);
    await page.getByRole('slider').fill('401');
    await page.locator('.heap').evaluate((e) => e.scrollIntoView({ block: 'center' }));
    const covered = () =>
      page.locator('.bin-cell, .chunk.free[data-start="36472"]').evaluateAll((all) =>
        all.map((box) => {
          const { x, y, width, height } = box.getBoundingClientRect();
          return document.elementFromPoint(x + width / 2, y + height / 2)?.closest('.box') !== box;
        }),
      );
    expect(await covered()).toEqual(Array(19).fill(false));
    const bin = page.locator('.bin-cell').nth(8);
    const [cell, head] = [
      await bin.boundingBox(),
      await page.locator('.bin-row .forward polygon').first().boundingBox(),
    ];
    expect(Math.abs(head.y - (cell.y + cell.height))).toBeLessThan(2);

    // A click on a bin brings its first chunk into view.
    await page.locator('.heap').evaluate((e) => e.scrollTo(0, 0));
    await chunk(72).waitFor();
    await bin.click();
    expect(await covered()).toEqual(Array(19).fill(false));
  },
);

it('draws a chunk that has just merged as one box on a phone', async () => {
  const { page, allocate, free } = await open({}, [], PHONE);
  await allocate(100, 100, 100, 100, 100);
  await free(176, 384, 280);
  expect(await labels(page, '.chunk[data-start="176"]')).toEqual(['at 176: 312 free']);
  expect(await page.locator('.heap .before').count()).toBe(3);
});
