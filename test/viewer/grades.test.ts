import { expect, it } from 'vitest';
import { CHECKS } from '../../src/grade/checks/checks.js';
import { weightOf } from '../../src/grade/weights.js';
import { pack } from '../../src/render/packed-map.js';
import { open, openReports, PHONE } from '../support/browser.js';
import { studentInC } from '../support/c-student.js';
import { firstDifference, Model } from '../support/model.js';
import { needs } from '../support/needs.js';
import { check, FOUND, failure, LEGAL, report, sample, unbuilt, unmarked } from './reports.js';

const cells = (page, rows) =>
  page
    .locator(rows)
    .evaluateAll((all) => all.map((row) => [...row.cells].map((cell) => cell.textContent.trim())));
const chunksOf = (page, map) =>
  page.locator(`[data-map=${map}] .chunk`).evaluateAll((all) => all.map((e) => e.title.split(';')[0]));
const focused = (page) => page.evaluate(() => document.activeElement.textContent);
const failing = (name, rest) => report({ checks: [check(name, 'fail', '', { failure: failure(rest) })] });

it('opens on a table of names, scores and checks, which leads to each report and back', async () => {
  const { page, shows } = await openReports([report(), unbuilt('late/<i>bob')]);
  await shows('h1').toBe('2 submissions');
  expect(await cells(page, '#class tr')).toEqual([
    ['Submission', 'Score', 'create', 'split', 'merge', 'bad-size'],
    ['ada1 note', '33%', '✓', '✗', '–', '(✓)'],
    ['late/<i>bob', '0%', "It does not build: make exited with 2.: main.c:3:1: error: expected ';'"],
    ['Passed', '', '1', '0', '0', '1'],
  ]);
  await page.getByRole('link', { name: 'bob' }).click();
  await shows('h1').toBe('late/<i>bob');
  await shows('#cause pre').toBe("main.c:3:1: error: expected ';'");
  await page.goBack();
  await shows('h1').toBe('2 submissions');
  expect(await focused(page)).toBe('late/<i>bob');
  await page.getByRole('combobox').selectOption('ada');
  await shows('h1').toBe('ada');
  await page.reload();
  await shows('h1').toBe('ada');
  await page.getByRole('link', { name: 'All submissions' }).click();
  await shows('h1').toBe('2 submissions');
});

it('copes with reports that have a cause and no checks', async () => {
  const bare = (name) => ({ ...unbuilt(name), checks: [] });
  const mixed = await openReports([bare('bob'), report()]);
  expect(await cells(mixed.page, '#class tfoot tr')).toEqual([['Passed', '', '1', '0', '0', '1']]);
  expect(await mixed.page.locator('.cause').getAttribute('colspan')).toBe('4');

  const { page, violations } = await openReports([bare('bob'), bare('cy')]);
  expect(await cells(page, '#class tr')).toEqual([
    ['Submission', 'Score', 'Cause'],
    ['bob', '0%', expect.stringContaining('main.c:3:1')],
    ['cy', '0%', expect.stringContaining('main.c:3:1')],
  ]);
  expect(await violations()).toEqual([]);
});

it('prints the heading of a class above its first row, however far it was scrolled', async () => {
  const { page } = await openReports(Array(60).fill(report()));
  const overlap = async () => {
    await page.evaluate(() => scrollTo(0, 400));
    const [head, body] = await Promise.all(
      ['thead', 'tbody'].map((part) => page.locator(part).boundingBox()),
    );
    return head.y + head.height - body.y;
  };
  expect(await overlap()).toBeGreaterThan(100);
  await page.emulateMedia({ media: 'print' });
  expect(await overlap()).toBeLessThan(1);
});

it.each([320, 360, 700])("shows every value of a failure's words in a window %i px wide", async (width) => {
  const word = {
    offset: 65534,
    field: 'the backward link of the chunk at 65528',
    before: 65464,
    right: 65440,
    found: 65464,
  };
  const { page } = await openReports([failing('split', { words: [word] })], {
    viewport: { width, height: 740 },
  });
  const rightEdges = (row) =>
    page
      .locator(`.words ${row} tr > *`)
      .evaluateAll((all) => all.map((e) => e.getBoundingClientRect().right));
  expect(await rightEdges('tbody')).toEqual(await rightEdges('thead'));
  expect(await page.locator('.scroll:has(.words)').evaluate((e) => e.scrollWidth - e.clientWidth)).toBe(0);
});

it.each([320, 360, 700, 1200])(
  'shows every check under its heading in a window %i px wide',
  async (width) => {
    const checks = CHECKS.map((row, i) =>
      check(`keeps-data-${i}`, i < 11 ? 'pass' : 'fail', '', { weight: weightOf(row, {}, CHECKS) }),
    );
    const reports = [
      ...Array(100).fill(report({ checks })),
      unmarked('cy'),
      report({ name: 'long'.repeat(20), checks }),
    ];
    const { page } = await openReports(reports, { viewport: { width, height: 740 } });
    const middlesInView = (selector) =>
      page.locator(selector).evaluateAll((all) =>
        all
          .map((cell) => cell.getBoundingClientRect())
          .filter(({ left, right }) => left >= 0 && right <= innerWidth)
          .map(({ left, right }) => Math.round((left + right) / 2)),
      );
    const headings = await middlesInView('thead .check');
    expect(headings).toHaveLength(CHECKS.length);
    for (const row of ['tbody tr:first-child', 'tbody tr:last-child', 'tfoot'])
      expect(await middlesInView(`${row} td:not(.number)`)).toEqual(headings);

    const counts = await page.locator('tfoot .check').evaluateAll((all) =>
      all.slice(0, 11).map((cell) => {
        const text = new Range();
        text.selectNodeContents(cell.firstChild);
        return text.getBoundingClientRect().toJSON();
      }),
    );
    // Each of these is "101", which is wider than it is tall if it stands upright.
    expect(counts.filter(({ width, height }) => width < height)).toEqual([]);
    const runsIntoNext = ({ right, top }, i) => right > counts[i + 1]?.left && top === counts[i + 1].top;
    expect(counts.filter(runsIntoNext)).toEqual([]);
  },
);

it('holds a class of 400, and keeps every column on a printed sheet', async () => {
  const checks = CHECKS.map((_, i) => check(`check-${i}`, 'fail', '', { weight: i % 2, failure: failure() }));
  const reports = Array.from({ length: 400 }, (_, i) =>
    report({ name: `${'long-'.repeat(12)}${i}`, checks }),
  );
  reports[0] = unmarked('cy');
  const { page, shows } = await openReports(reports, { viewport: { width: 680, height: 960 } });
  await page.emulateMedia({ media: 'print' });
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(680);
  await page.locator('#class a').last().click();
  await shows('h1').toBe(reports[399].name);
  expect(await page.locator('.failure').count()).toBe(CHECKS.length);
});

it('shows all that a report says, in order and as text', async () => {
  const { page, press } = await openReports([report()]);
  const { name, summary, reading, notes, checks } = report();
  const { explanation, words, evidence, otherCases } = failure();
  const passages = (all) => all.flatMap(({ text, lines }) => [text, lines.join('\n')]);
  let rest = await page.locator('body').innerText();
  for (const text of [
    name,
    summary,
    ...reading,
    ...checks.flatMap(({ result, name, remark }) => [result, name, remark]),
    ...passages(notes),
    ...explanation,
    ...words.map(({ field }) => field),
    ...passages(evidence),
    otherCases.text,
    ...otherCases.examples,
  ]) {
    expect(rest).toContain(text);
    rest = rest.slice(rest.indexOf(text) + text.length);
  }
  expect(await cells(page, '.words tbody tr')).toEqual([
    ['80', 'the header of the chunk at 80', '24', '17', '25', ''],
    ['96', 'the header of the chunk at 96', '0', '8', '0', 'not written'],
  ]);
  expect(await page.getByRole('button', { name: 'Save map' }).count()).toBe(0);
  await press('See why split failed');
  expect(await focused(page)).toMatch(/^split failed/);
});

it("lines up a failure's three maps, marks the wrong words, and names each chunk's status", async () => {
  const { page, chunk } = await openReports([report()]);
  await chunk(72).waitFor();
  expect((await chunksOf(page, 'legal')).slice(1, 3)).toEqual([
    'Chunk at 80: 16 bytes, in use',
    'Chunk at 96: 8 bytes, free',
  ]);
  const lefts = (selector) =>
    page.locator(selector).evaluateAll((all) => all.map((e) => e.getBoundingClientRect().x));
  for (const selector of ['.chunk[data-start="104"]', '.marked[data-offset="96"]']) {
    const [first, ...others] = await lefts(selector);
    expect(others).toEqual([first, first]);
  }
});

it('lines up chunks that are too long to be drawn to scale', async () => {
  const [before, legal, found] = [
    [-400, 8],
    [100, -300, 8],
    [400, 8],
  ].map((sizes) => pack(Model.of(sizes).bytes()));
  const { page, chunk } = await openReports([failing('split', { maps: { before, legal, found } })]);
  await chunk(472).waitFor();
  const [first, ...others] = await page
    .locator('.chunk[data-start="472"]')
    .evaluateAll((all) => all.map((e) => e.getBoundingClientRect().x));
  expect(others).toEqual([first, first]);
});

it('says why a map is missing, as for a create that wrote no file', async () => {
  const maps = { before: null, legal: pack(new Model().bytes()), found: null };
  const { page, shows } = await openReports([failing('create', { words: [], maps })]);
  await shows('[data-map=before] p').toBe('There was no map before the call.');
  await shows('[data-map=legal] .chunk').toContain('65464 free');
  await shows('[data-map=found] p').toBe('The program left no file that can be drawn as a map.');
  expect(await page.getByRole('button', { name: 'Work on it' }).count()).toBe(1);
});

it('draws a map of noise, and lists all of its wrong words', async () => {
  const words = Array.from({ length: 30 }, (_, i) => ({
    offset: 2 * i,
    field: 'a link',
    before: null,
    right: 0,
    found: 65535,
  }));
  const maps = { ...failure().maps, found: pack(new Uint8Array(65536).fill(255)) };
  const { page, shows } = await openReports([failing('create', { words, maps })]);
  await shows('[data-map=found] .chunk.damaged').toContain('!');
  expect(await page.locator('.words tbody tr:visible').count()).toBe(30);
});

it('takes the focus along to "Work on it", whose commands work in an empty folder', async () => {
  const { page, shows, saved, allocate, madeByCommands } = await openReports([report()]);
  await page.locator('[data-map=legal] button').press('Enter');
  expect(await focused(page)).toBe('ada, split: a legal result');
  expect(firstDifference(await saved(), LEGAL)).toBe(-1);
  await allocate(4);
  expect(firstDifference(await madeByCommands(), Model.of([8, 16, 8, 8]).bytes())).toBe(-1);
  await page.getByRole('link', { name: 'Report' }).click();
  await shows('h1').toBe('ada');
});

it('gives the focus back to "Work on it", which opens at that map again, with the steps left to redo', async () => {
  const { page, shows, allocate, press, saved } = await openReports([report()]);
  await page.locator('[data-map=found] button').click();
  await allocate(4);
  await page.goBack();
  await shows('h1').toBe('ada');
  await page.keyboard.press('Enter');
  await shows('h1').toBe("ada, split: the program's result");
  expect(firstDifference(await saved(), FOUND)).toBe(-1);
  await press('Redo');
  await shows('#sentence').toContain('A request of 4');
});

it('shows the failure that --grade finds in a real program', needs('a C compiler'), async () => {
  const { page, shows, chunk } = await open({ student: studentInC() }, ['--grade', 'student', '--runs', 0]);
  await shows('.failure h2').toBe('split failed');
  await chunk(72).waitFor();
  const maps = await Promise.all(['before', 'legal', 'found'].map((map) => chunksOf(page, map)));
  expect(maps.map((chunks) => chunks.slice(1, 3))).toEqual([
    ['Chunk at 80: 24 bytes, free', 'Chunk at 104: 8 bytes, in use'],
    ['Chunk at 80: 16 bytes, in use', 'Chunk at 96: 8 bytes, free'],
    ['Chunk at 80: 24 bytes, in use', 'Chunk at 104: 8 bytes, in use'],
  ]);
});

it("keeps a site's name on one line beside a long error", async () => {
  const cause = { text: 'does not build', lines: ['multiple definition of a name; '.repeat(12)] };
  const { page } = await openReports([report(), { ...unbuilt('Ann Lee_101_assignsubmission_file'), cause }]);
  const heightOf = async (name) => (await page.getByRole('link', { name }).boundingBox()).height;
  expect(await heightOf('Ann Lee')).toBe(await heightOf('ada'));
});

it('shows warnings as text, in a frame between the reading and the checks, and no frame without any', async () => {
  const warnings = [
    { text: 'A likely mistake in C: a <b>signed</b> tag.', lines: [] },
    { text: 'The program cannot be used yet:', lines: ['./memMapMgr -c m', './memMapMgr -a m -b 4'] },
  ];
  const { page, shows, violations } = await openReports(
    [report({ warnings }), report({ name: 'bob' })],
    PHONE,
  );
  const sections = () => page.locator('#report > [id]').evaluateAll((all) => all.map(({ id }) => id));
  await page.getByRole('link', { name: 'ada' }).click();
  await shows('h1').toBe('ada');
  expect(await sections()).toEqual(['verdict', 'warnings', 'checks', 'notes']);
  expect(await page.locator('#warnings .passage > *').allTextContents()).toEqual([
    'A likely mistake in C: a <b>signed</b> tag.',
    'The program cannot be used yet:',
    './memMapMgr -c m\n./memMapMgr -a m -b 4',
  ]);
  expect(await violations()).toEqual([]);

  await page.goBack();
  await page.getByRole('link', { name: 'bob' }).click();
  await shows('h1').toBe('bob');
  expect(await sections()).toEqual(['verdict', 'checks', 'notes']);
});

it('tells "not marked" from 0% by a frame and a sign as well as colour, and counts both above the table', async () => {
  const { page, shows } = await openReports([report(), unbuilt('bob'), unmarked('cy'), unmarked('di')]);
  await shows('#counts').toBe('2 submissions are not marked, and need you. 1 submission scored 0%.');
  const looks = await page.locator('tbody tr:has(.cause)').evaluateAll((rows) =>
    rows.map((row) => ({
      frame: getComputedStyle(row.querySelector('.number span')).borderStyle,
      sign: getComputedStyle(row.querySelector('.number span'), '::before').content.includes('?'),
      ground: getComputedStyle(row.querySelector('.cause')).backgroundColor,
    })),
  );
  expect(looks.slice(0, 2)).toMatchObject([
    { frame: 'none', sign: false },
    { frame: 'dashed', sign: true },
  ]);
  expect(looks[1].ground).not.toBe(looks[0].ground);
});

it("shows everyone's sample of -s in one section, under the true figures", async () => {
  const { page, press, shows } = await openReports([
    report({ sample: sample('used 20', '<b>free</b> 65444') }),
    report({ name: 'bob', sample: sample() }),
    report({ name: 'cy' }),
    unbuilt('di'),
  ]);
  await press('See what -s printed');
  expect(await focused(page)).toMatch(/^What -s printed/);
  await shows('#samples > p').toMatch(/^The map was 72\+20 in use, .* the largest of 65444\.$/);
  expect(await page.locator('#samples li > *').allTextContents()).toEqual([
    ...['ada', '| used 20\n| <b>free</b> 65444'],
    ...['bob', '-s printed nothing.'],
    ...['cy', 'There is no sample, as -s failed or could not be tried.'],
    ...['di', 'There is no sample, as no program was graded.'],
  ]);
  await page.locator('#samples').getByRole('link', { name: 'bob' }).click();
  await shows('h1').toBe('bob');
});

it('has no section of samples if nobody has one', async () => {
  const { page, shows } = await openReports([report(), unbuilt('bob')]);
  await shows('#counts').toContain('Every submission is marked.');
  expect(await page.locator('main').innerText()).not.toContain('-s printed');
});

it("fits long names and long lines of -s in a phone's width", async () => {
  const name = `${'Wolfeschlegelsteinhausen'.repeat(4)} de la Cruz (1234567)`;
  const { page, shows } = await openReports(
    [report({ name, sample: sample('#'.repeat(200)) }), unmarked(name)],
    PHONE,
  );
  const fits = () => page.evaluate(() => document.documentElement.scrollWidth <= innerWidth);
  expect(await fits()).toBe(true);
  const linesOfScore = await page.locator('td .unmarked').evaluate((score) => {
    const text = new Range();
    text.selectNodeContents(score);
    return text.getClientRects().length;
  });
  expect(linesOfScore).toBe(1);
  await page.locator('#class a').first().click();
  await shows('h1').toBe(name);
  expect(await fits()).toBe(true);
});
