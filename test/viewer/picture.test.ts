import { expect, it } from 'vitest';
import { open, PHONE } from '../support/browser.js';
import { Model } from '../support/model.js';

const SCREENS = [
  ['laptop', {}],
  ['phone', PHONE],
];
/** Chunks at 72, 80, 92, 100, 116, 140, 180 and 5184, and the rest at 15188. */
const LESSON = [4, 8, 4, 12, 20, 36, 5000, 10000];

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

it('refits after each step, until the user zooms', async () => {
  const { page, press, shows } = await open(
    { t: Array.from({ length: 60 }, (_, id) => `a ${id} 100\n`).join('') },
    ['--replay', 't'],
  );
  const zoomAt = async (step) => {
    await page.getByRole('slider').fill(String(step));
    await shows('#position').toContain(`step ${step} `);
    return Number.parseInt(await page.locator('#zoom').textContent(), 10);
  };
  expect(await zoomAt(60)).toBeLessThan(100);
  expect(await zoomAt(2)).toBe(100);
  await press('Zoom in');
  expect([await zoomAt(60), await zoomAt(2)]).toEqual([150, 150]);
});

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

it('reaches every chunk of a long heap by scrolling, by the bar that is to scale, and in print', async () => {
  const { page, shows, chunk } = await open({ m: Model.of(Array(1000).fill(40)).bytes() }, ['-s', 'm']);
  await chunk(72).waitFor();
  await page.locator('.heap').evaluate((e) => e.scrollTo(0, e.scrollHeight));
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
