import { expect, it } from 'vitest';
import { open, PHONE, visit } from '../support/browser.js';
import { workspace } from '../support/cli.js';
import { firstDifference, Model, poke } from '../support/model.js';

const MAP = Model.of([-36, 20, -64, 8, 40000, 8, 8]).bytes();
const BAD = poke(MAP, [
  [126, 0],
  [4, 3],
]);
const list = (page) => page.getByRole('combobox', { name: 'Map' });

it('opens on the first map that has a problem, and marks the problems where they are', async () => {
  const files = { 'in/good': MAP, 'in/bad': BAD, 'in/worse': BAD };
  const { page, shows } = await open(files, ['--check', ...Object.keys(files)]);
  await shows('h1').toBe('bad');
  expect(await page.locator('.box.damaged').evaluateAll((all) => all.map((e) => e.dataset.start))).toEqual([
    '4',
    '108',
  ]);
  await shows('#hex .row.bad').toContain('footer 0');
  await page.getByRole('button', { name: 'link-nowhere at 4' }).click();
  await shows('#hex .row.bad').toContain('nowhere');
  await shows('#bins [aria-current=true]').toBe('! bin 1');

  await list(page).selectOption('✓ good');
  await page.reload();
  await shows('h1').toBe('good');
  expect(await page.locator('#problems').isVisible()).toBe(false);
  await page.goBack();
  await shows('h1').toBe('bad');
});

it('lists the short and the missing files too, each with what the command says of it', async () => {
  const space = workspace();
  space.write('good.bin', MAP);
  space.write('cut.bin', MAP.slice(0, 1000));
  const { stderr } = await space.mgr('--check', 'good.bin', 'cut.bin', '<b>gone', '--html', 'page.html');
  const [cut, gone] = stderr.replaceAll('memMapMgr: ', '').split('\n');
  const { page, shows, violations } = await visit(space);
  expect(await list(page).locator('option').allTextContents()).toEqual([
    '✓ good.bin',
    '! cut.bin',
    '! <b>gone',
  ]);
  await shows('main p').toBe(cut);
  expect(await page.locator('#totals').isVisible()).toBe(false);
  expect(await violations()).toEqual([]);
  await list(page).selectOption('! <b>gone');
  await shows('main p').toBe(gone);
  await list(page).selectOption('✓ good.bin');
  await shows('#totals').toContain('✓ valid');
});

it('has a "!" in the list for just as long as a map is damaged', async () => {
  const { page, press, shows } = await open({ good: MAP, bad: BAD }, ['--check', 'good', 'bad']);
  await press('Repair');
  await shows('#chooser').toBe('✓ good✓ bad');
  await list(page).selectOption('✓ good');
  await page.getByLabel('Word at 72').fill('3');
  await page.keyboard.press('Enter');
  await shows('#chooser').toBe('! good✓ bad');
  await list(page).selectOption('✓ bad');
  await press('Undo');
  await shows('#chooser').toBe('! good! bad');
});

it.each([
  ['laptop', {}],
  ['phone', PHONE],
])("brings each problem's own word into view on a %s", async (_, screen) => {
  // Text is written through a pointer that has been freed, over the links and the footer.
  const bytes = Model.of([-204, 12]).bytes();
  bytes.set(Buffer.from('The quick brown fox jumps. '.repeat(8).slice(0, 202)), 74);
  const { page } = await open({ m: bytes }, ['--check', 'm'], screen);
  const buttons = await page.locator('#problems button').all();
  expect(buttons.length).toBeGreaterThan(2);
  for (const button of [...buttons, ...buttons.toReversed()]) {
    // On a phone, that leaves the bytes below the window.
    await button.evaluate((e) => e.scrollIntoView({ block: 'end' }));
    await button.click();
    const offset = /\d+$/.exec(await button.textContent())[0];
    const isInView = await page.getByLabel(`Word at ${offset}`, { exact: true }).evaluate((field) => {
      const { x, y, width, height } = field.getBoundingClientRect();
      return document.elementFromPoint(x + width / 2, y + height / 2) === field;
    });
    expect(isInView, offset).toBe(true);
    expect(await page.locator('#hex [aria-current=true] .hint').allTextContents()).toEqual([offset]);
  }
});

it('says that a map is valid in another dialect, and lets it be worked on', async () => {
  const files = { big: new Model().bytes({ links: 'chunk', endian: 'big' }), little: new Model().bytes() };
  const { page, shows, allocate, saved } = await open(files, ['--check', 'big', 'little', '--endian', 'big']);
  await shows('#chooser').toBe('✓ big! little');
  await shows('#sentence').toContain('valid with chunk links, little-endian; expected');
  await shows('#totals').toContain('little-endian✓ valid');
  expect(await page.locator('main').innerText()).not.toMatch(/damaged|Repair/);
  await allocate(16);
  expect(firstDifference(await saved(), Model.of([20]).bytes())).toBe(-1);
});

it('marks every bin header and chunk that a problem covers', async () => {
  const files = { wiped: new Model().bytes().fill(0, 0, 72), unmerged: Model.of([-8, -12, 8]).bytes() };
  const { page, shows } = await open(files, ['--check', ...Object.keys(files)]);
  const damaged = () =>
    page.locator('.box.damaged').evaluateAll((all) => all.map((e) => Number(e.dataset.start)));
  await page.locator('.bin-cell').nth(9).click();
  await shows('#hex .problem').toContain('17 bin headers');
  // Zeros are the right links for bin 0.
  expect(await damaged()).toEqual(Array.from({ length: 17 }, (_, i) => 4 + 4 * i));
  expect(await page.locator('#bins .head.bad').count()).toBe(17);
  await list(page).selectOption('! unmerged');
  expect(await damaged()).toEqual([72, 80]);
});
