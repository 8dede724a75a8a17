import { expect, it } from 'vitest';
import { composeReport } from '../../src/render/grade/compose.js';
import { gradeStudent } from '../grade/support.js';
import { openReports } from '../support/browser.js';

it('says when, where to look, what is left out and what -s printed, as the terminal does', async () => {
  const verdict = await gradeStudent(['merges-one-side', 'trusts-address']);
  const report = composeReport({ program: 'p', name: 'p', command: './p', notes: [], verdict });
  const { page, shows } = await openReports([report]);
  const paragraphs = page.locator('.failure > p');
  await shows('.failure h2').toBe('merge failed');
  expect(await paragraphs.first().innerText()).toContain('all 4 calls that merge with both neighbours');
  expect(await paragraphs.last().innerText()).toMatch(/^Where to look: .*else/);
  const checks = await page.locator('#checks').innerText();
  expect(checks).toContain('grade with --only bad-free');
  expect(checks).toContain('Left out, and not counted: random.');
  expect(checks).not.toContain('blocked');
  await shows('#notes pre').toBe(report.sample.lines.join('\n'));
});
