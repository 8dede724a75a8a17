import { expect, it } from 'vitest';
import { open } from '../support/browser.js';
import { Model } from '../support/model.js';

const MAP = Model.of([-36, 20, -64, 8, 40000, 8, 8]).bytes();
const selectedStart = (page) => page.locator('.box.selected').first().getAttribute('data-start');

it('selects in every view at once, and follows links', async () => {
  const { page, shows } = await open({ m: MAP }, ['-s', 'm']);
  expect(await page.locator('#bins .head').allTextContents()).toEqual(['bin 7', 'bin 16']);
  await page.getByRole('button', { name: '64 @ 128' }).click();
  await shows('#hex .title').toContain('Chunk at 128: 64 bytes, free');
  expect(await selectedStart(page)).toBe('128');
  await page.getByRole('button', { name: 'backward -> chunk 72' }).click();
  await shows('#bins [aria-current=true]').toBe('36 @ 72');
  await page.getByRole('button', { name: 'backward -> bin 7' }).click();
  await shows('#bins [aria-current=true]').toBe('bin 7');
  await shows('#hex .title').toContain('Header of bin 7');
});

it('can be used with the keyboard alone', async () => {
  const { page, shows } = await open({ m: MAP }, ['-s', 'm']);
  for (const key of ['ArrowRight', 'ArrowRight', 'ArrowRight', 'ArrowLeft', '+'])
    await page.keyboard.press(key);
  expect(await selectedStart(page)).toBe('128');
  await shows('#zoom').toBe('150%');
  await page.getByRole('button', { name: 'backward -> chunk 72' }).focus();
  await page.keyboard.press('Enter');
  expect(await selectedStart(page)).toBe('72');
  // The focus is not lost when the view is redrawn: it is on the new chunk's forward link.
  await page.keyboard.press('Enter');
  expect(await selectedStart(page)).toBe('128');
});

it.each(['light', 'dark'])(
  'starts %s as the system says, switches, and marks free chunks by a pattern',
  async (colorScheme) => {
    const { page } = await open({ m: MAP }, ['-s', 'm'], { colorScheme });
    const style = (selector, property) =>
      page
        .locator(selector)
        .first()
        .evaluate((e, p) => getComputedStyle(e)[p], property);
    const isDark = async () => Number(/\d+/.exec(await style('body', 'backgroundColor'))) < 128;
    expect(await isDark()).toBe(colorScheme === 'dark');
    await page.getByRole('button', { name: 'Theme' }).click();
    expect(await isDark()).toBe(colorScheme !== 'dark');
    expect([
      await style('.chunk.free', 'backgroundImage'),
      await style('.chunk.used', 'backgroundImage'),
    ]).toEqual([expect.stringContaining('gradient'), 'none']);
  },
);

it('keeps file names and user data as text', async () => {
  const name = '</script><!--/<img src=x onerror=alert(1)>';
  const bytes = Model.of([24]).bytes();
  bytes.set(Buffer.from('</script><b>hi'), 74);
  const { page, shows } = await open({ [name]: bytes }, ['-s', name]);
  await shows('h1').toBe('<img src=x onerror=alert(1)>');
  expect(await page.locator('h1').getAttribute('title')).toBe(name);
  await shows('#hex .data .ascii').toContain('</script><b>hi');
  expect(await page.locator('img, b').count()).toBe(0);
});

it('steps, scrubs and plays a replay', async () => {
  const { page, shows } = await open({ t: 'a 0 16\na 1 16\nf 0\nf 1\n' }, ['--replay', 't']);
  await shows('#position').toBe('step 0 of 4');
  await page.getByRole('button', { name: 'Next' }).click();
  await shows('#sentence').toContain('which is split');
  await page.getByRole('slider').fill('4');
  await shows('#sentence').toContain(
    'merges with the free 20-byte chunk at 72 before it and the free 65424-byte chunk at 112',
  );
  await page.getByRole('button', { name: 'Back', exact: true }).click();
  await shows('#bins [aria-current=true]').toBe('20 @ 72');
  await shows('#player .legend').toContain('live bytes 16');
  await page.locator('#player svg').click({ position: { x: 1, y: 20 } });
  await shows('#position').toBe('step 0 of 4');
  await page.getByRole('combobox', { name: 'Speed' }).selectOption('30');
  await page.getByRole('button', { name: 'Play' }).click();
  await shows('#position').toBe('step 4 of 4');
  await shows('.play').toBe('Play');
});

it('holds 6,000 operations in under 1 MB, and reaches any of them', async () => {
  const trace = Array.from({ length: 6000 }, (_, id) => `a ${id} 4\n`).join('');
  const { page, shows, size } = await open({ t: trace }, ['--replay', 't']);
  expect(size).toBeLessThan(1_000_000);
  for (const step of [6000, 10]) {
    await page.getByRole('slider').fill(String(step));
    await shows('#totals').toContain(`bytes in use${8 * step}b`);
    await shows('.chunk.selected').toContain(String(72 + 8 * (step - 1)));
  }
});

it('keeps step 0 inside the plot when it is the most fragmented', async () => {
  const { page } = await open({ t: 'a 0 29996\n', m: Model.of([-30000, 8]).bytes() }, [
    '--replay',
    't',
    '-i',
    'm',
  ]);
  expect(await page.locator('polyline.fragmentation').getAttribute('points')).toBe('0.0,3.0 1000.0,97.0');
});

it.each([320, 360, 700, 1200, 1366])(
  'shows the text beside the bytes in a window %i px wide',
  async (width) => {
    const bytes = Model.of([1000]).bytes();
    bytes.set(Buffer.from('sixteen bytes, all in view'), 74);
    const { page, shows } = await open({ m: bytes }, ['-s', 'm'], { viewport: { width, height: 740 } });
    await shows('#hex .ascii').toBe('sixteen bytes, a');
    expect(await page.locator('#hex .scroll').evaluate((e) => e.scrollWidth - e.clientWidth)).toBe(0);
  },
);

it('keeps marked text in line with its bytes on a phone', async () => {
  const { page, press } = await open({ m: Model.of([20]).bytes() }, ['-s', 'm'], {
    viewport: { width: 360, height: 740 },
  });
  await page.getByLabel('Text').fill('is is a longer t');
  await press('Write');
  const tops = await page
    .locator('#hex .ascii mark')
    .evaluateAll((marks) => marks.map((mark) => mark.getBoundingClientRect().top));
  expect(tops.map((top) => tops.indexOf(top))).toEqual([...Array(8).fill(0), ...Array(8).fill(8)]);
});

it("fits a phone's width", async () => {
  const { page, press } = await open(
    { [`${'long-'.repeat(30)}name`]: 'a 0 16\n' },
    ['--replay', `${'long-'.repeat(30)}name`],
    { viewport: { width: 360, height: 740 } },
  );
  await press('Next');
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(360);
});

it.each([
  ['a map', ['-s', 'm']],
  ['a replay', ['--replay', 't']],
])('shows the whole line of keys at 1366x768, under %s', async (_, args) => {
  const { page, chunk } = await open({ m: MAP, t: 'a 0 16\n' }, args);
  await chunk(72).waitFor();
  const keys = await page.locator('footer').boundingBox();
  expect(keys.y + keys.height).toBeLessThanOrEqual(768);
  const lastControl = page.locator('#bins button').last();
  await lastControl.focus();
  const { y, height } = await lastControl.boundingBox();
  expect(y + height).toBeLessThanOrEqual(keys.y);
});

it('pauses on Pause and on a step by hand, and plays from the start once it has ended', async () => {
  const trace = Array.from({ length: 1000 }, (_, id) => `a ${id} 4\n`).join('');
  const { page, press, shows } = await open({ t: trace }, ['--replay', 't']);
  await page.getByRole('combobox', { name: 'Speed' }).selectOption('1');
  for (const stop of [
    () => press('Pause'),
    () => press('Next'),
    () => page.getByRole('slider').fill('1000'),
  ]) {
    await press('Play');
    await shows('.play').toBe('Pause');
    await stop();
    await shows('.play').toBe('Play');
  }
  await shows('#position').toBe('step 1000 of 1000');
  await press('Play');
  await shows('#position').toMatch(/^step \d\d? of/);
});

it('plays on Space after a click on any control, and presses a button that Tab has reached', async () => {
  const trace = Array.from({ length: 100 }, (_, id) => `a ${id} 4\n`).join('');
  const { page, press, shows } = await open({ t: trace }, ['--replay', 't']);
  const speed = page.getByRole('combobox', { name: 'Speed' });
  await speed.selectOption('1');
  const chooseSpeed = async () => {
    await speed.click();
    await page.keyboard.press('Enter');
  };
  for (const click of [() => press('Next'), () => press('Zoom in'), chooseSpeed, () => press('Back')]) {
    await click();
    for (const label of ['Pause', 'Play']) {
      await page.keyboard.press('Space');
      await shows('.play').toBe(label);
    }
  }
  await shows('#zoom').toBe('150%');
  const step = Number(await page.getByRole('slider').inputValue());
  for (const key of ['Tab', 'Tab', 'Space', 'Enter']) await page.keyboard.press(key);
  await shows('#position').toBe(`step ${step + 2} of 100`);
  await shows('.play').toBe('Play');
});
