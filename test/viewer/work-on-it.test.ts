/** "Work on it", for the failures that the grader finds in programs with readings of their own. */
import { expect, it } from 'vitest';
import { composeReport } from '../../src/render/grade/compose.js';
import { failureIn, gradeStudent } from '../grade/support.js';
import { openReports } from '../support/browser.js';

async function openFailure(quirks, check) {
  const verdict = await gradeStudent(quirks);
  const opened = await openReports([
    composeReport({ name: 'ada', program: 'a', command: './a', notes: [], verdict }),
  ]);
  const figure = (map) =>
    opened.page.getByLabel(`${check} failed`, { exact: true }).locator(`[data-map=${map}]`);
  const workOn = async (map) => {
    await figure(map).getByRole('button').click();
    await opened.shows('h1').toContain(`${check}: `);
  };
  return { ...opened, figure, workOn, failure: failureIn(verdict, check) };
}

const chunksIn = (where) =>
  where.locator('.chunk').evaluateAll((all) => [...new Set(all.map((e) => e.title.split(';')[0]))]);

it.each([
  [['keeps-8'], 'split', 'Allocate'],
  [['keeps-8', 'size-includes-tags'], 'split', 'Allocate'],
  [['keeps-8', 'eight-exact-bins'], 'split', 'Allocate'],
  [['no-merge-next', 'footer-without-flag', 'hex-address', 'address-is-start'], 'merge', 'Free'],
])('has the call ready on the map before it, for a program with %j', async (quirks, check, control) => {
  const { page, figure, workOn, shows, press, failure } = await openFailure(quirks, check);
  await figure('legal').locator('.chunk').first().waitFor();
  const legal = await chunksIn(figure('legal'));
  expect(await figure('legal').locator('.damaged').count()).toBe(0);
  await workOn('before');
  await shows('#totals').toContain('✓ valid');
  await shows('#sentence').toContain(
    `The call was ${failure.actions.at(-1).args.join(' ')}. To try it, press ${control}`,
  );
  const readsNumbersItsOwnWay = quirks.some((quirk) => /size-includes|address/.test(quirk));
  expect((await page.locator('#sentence').textContent()).includes('takes the number')).toBe(
    readsNumbersItsOwnWay,
  );
  await press(control);
  expect(await chunksIn(page)).toEqual(legal);
});

it("says that a map is rewritten, and that one with broken links is the program's own", async () => {
  const { page, workOn, shows } = await openFailure(['remainder-unfiled', 'footer-without-flag'], 'split');
  await workOn('legal');
  await shows('#sentence').toContain('rewritten');
  await shows('#totals').toContain('✓ valid');
  await page.goBack();
  await workOn('found');
  await shows('#sentence').toContain('as the program left it');
  await shows('#totals').toContain('problems');
});

it("marks no bin header by the program's numbering in a map that has ours", async () => {
  const { figure, failure } = await openFailure(['keeps-8', 'eight-exact-bins'], 'split');
  // The remainder of 8 belongs in our bin 0, and in this program's bin 1.
  expect(failure.words.map(({ offset }) => offset)).toContain(4);
  await figure('legal').locator('.marked').first().waitFor();
  const marked = await figure('legal')
    .locator('.marked')
    .evaluateAll((all) => all.map((e) => Number(e.dataset.offset)));
  expect(Math.min(...marked)).toBeGreaterThanOrEqual(72);
});
