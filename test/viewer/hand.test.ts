import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { open } from '../support/browser.js';
import { hasCompiler, studentInC } from '../support/c-student.js';
import { DIALECTS, firstDifference, Model, poke } from '../support/model.js';
import { noise, seeded } from '../support/random.js';

const asFile = (name, content) => ({
  name,
  mimeType: 'application/octet-stream',
  buffer: Buffer.from(content),
});

it.each([DIALECTS[0], DIALECTS[5]])(
  'gives the bytes of -a, -w, -r and -f, with $links links, $endian-endian',
  async (dialect) => {
    const start = Model.of([-24, 8]).bytes(dialect, noise(seeded()));
    const { page, press, saved, mgr, read, write, sh } = await open({ m: start }, ['-s', 'm']);
    const steps = [
      ['Size', '0x10', 'Allocate', '-a', '-b', 16],
      ['Text', '<b>t, é.</b>', 'Write', '-w', '-p', 74, '--text', '<b>t, é.</b>'],
      ['Size', '50', 'Resize', '-r', '-p', 74, '-b', 50],
      ['Size', '3', 'Allocate', '-a', '-b', 3],
      ['Size', '3', 'Free', '-f', '-p', 74],
    ];
    for (const [label, value, name, mode, ...rest] of steps) {
      await page.getByLabel(label).fill(value);
      await press(name);
      const { stderr } = mgr(mode, 'm', ...rest, ...(mode === '-w' ? [] : ['--explain']));
      expect(firstDifference(await saved(), read('m')), name).toBe(-1);
      if (mode !== '-w') expect(await page.locator('#sentence').textContent()).toBe(stderr.split('\n')[0]);
    }
    expect(await page.locator('b').count()).toBe(0);

    await press('Copy commands');
    const last = read('m');
    write('m', start);
    sh(await page.getByLabel('Commands').inputValue());
    expect(firstDifference(read('map.bin'), last)).toBe(-1);
  },
);

it('marks each changed word, undoes and redoes, and refuses without losing a step', async () => {
  const { page, press, shows, saved } = await open({}, []);
  const size = page.getByLabel('Size');
  await size.fill('16');
  await size.press('Enter');
  expect(await page.locator('#changes li').nth(2).textContent()).toBe(
    '65464 → 21 word 72: the header of the chunk at 72',
  );
  expect(
    await page.locator('.heap .marked').evaluateAll((all) => all.map((e) => Number(e.dataset.offset))),
  ).toEqual([68, 70, 72, 74, 76, 90, 92, 94, 96, 65534]);
  await shows('#hex .tag mark').toBe('65464 → 21');

  await press('Undo');
  expect(firstDifference(await saved(), new Model().bytes())).toBe(-1);
  for (const [value, message] of [
    ['65461', 'the largest request that would fit is 65460'],
    ['t.', 'whole number'],
    ['0', '1 or more'],
  ]) {
    await size.fill('');
    await size.pressSequentially(value);
    await press('Allocate');
    await shows('[role=alert]').toContain(message);
  }
  await press('Redo');
  expect(firstDifference(await saved(), Model.of([20]).bytes())).toBe(-1);
  await shows('[role=alert]').toBe('');
});

it('lets a word be edited, says what the checker finds, and repairs it', async () => {
  const bytes = Model.of([20, 8]).bytes(DIALECTS[4]);
  const { page, press, shows, saved } = await open({ m: bytes }, ['-s', 'm']);
  expect(await page.getByRole('button', { name: 'Repair' }).count()).toBe(0);
  await page.getByLabel('Word at 90').fill('25');
  await page.keyboard.press('Enter');
  await shows('#problems li').toContain('tag-mismatch at 90');
  expect(await page.evaluate(() => document.activeElement.id)).toBe('word-90');
  expect(firstDifference(await saved(), poke(bytes, [[90, 25]], 'big'))).toBe(-1);
  expect(await page.getByRole('button', { name: 'Allocate' }).isDisabled()).toBe(true);
  await press('Repair');
  expect(firstDifference(await saved(), bytes)).toBe(-1);
  await press('Undo');
  await press('Undo');
  expect(await page.getByRole('button', { name: 'Undo' }).isDisabled()).toBe(true);
});

it('takes an edit when its field is left, and keeps the click or the Tab that left it', async () => {
  const { page, shows, saved } = await open({ m: Model.of([20, 20]).bytes() }, ['-s', 'm']);
  await page.getByLabel('Word at 72').fill('0x19');
  await page.keyboard.press('Tab');
  await shows('#sentence').toContain('The word at 72 is set to 25');
  expect(await page.evaluate(() => document.activeElement.id)).toBe('word-90');
  await page.keyboard.type('400');
  await page.getByRole('button', { name: 'bin 17' }).click({ delay: 50 });
  await shows('#sentence').toContain('The word at 90 is set to 400');
  await shows('#hex .title').toContain('Header of bin 17');
  await page.getByRole('button', { name: 'Undo' }).click();
  expect(firstDifference(await saved(), poke(Model.of([20, 20]).bytes(), [[72, 25]]))).toBe(-1);
});

it('copies the name of a file as it is, and shows it as text', async () => {
  const { page, press, shows, sh, read } = await open({ 'a\nb': Model.of([20]).bytes() }, ['-s', 'a\nb']);
  await shows('h1').toBe('a\\u000ab');
  await press('Copy commands');
  sh(await page.getByLabel('Commands').inputValue());
  expect(firstDifference(read('map.bin'), Model.of([20]).bytes())).toBe(-1);
});

it('goes on by hand from any step of a replay, in one history', async () => {
  const dialect = DIALECTS[2];
  const { page, press, shows, saved } = await open(
    { t: 'a 0 16\na 1 16\nf 0\nf 1\n', m: new Model().bytes(dialect) },
    ['--replay', 't', '-i', 'm'],
  );
  await page.getByRole('slider').fill('2');
  await shows('#player output').toBe('step 2 of 4');
  await press('Free');
  await shows('#player output').toBe('step 3 of 3');
  expect(firstDifference(await saved(), Model.of([20]).bytes(dialect))).toBe(-1);
  await press('Undo');
  await press('Undo');
  await shows('#player output').toBe('step 1 of 3');
});

it("opens a trace or a dropped map, gives the command line's message for a wrong file, and keeps what it had", async () => {
  const { page, press, shows, saved, mgr, write } = await open({}, []);
  await press('Allocate');
  const wrong = [
    ['short.bin', new Model().bytes().slice(0, 1000), '-s'],
    ['dump.txt', '00000000: 0000 0000 0400 0400  ........\n', '-s'],
    ['bad.rep', 'a 0 1\nf zero\n', '--replay'],
    ['twice.rep', 'a 0 1\na 0 1\n', '--replay'],
    ['packed.rep', gzipSync('a 0 1\n'), '--replay'],
  ];
  for (const [name, content, mode] of wrong) {
    write(name, content);
    await page.getByLabel('Open').setInputFiles(asFile(name, content));
    await shows('[role=alert]').toBe(mgr(mode, name).stderr.replace('memMapMgr: ', '').trim());
  }
  await page
    .getByLabel('Open')
    .setInputFiles(asFile('t.rep', Buffer.from('\ufeffa 0 8\r\nf 0\r\n', 'utf16le')));
  await shows('#player output').toBe('step 0 of 2');
  await page.keyboard.press('.');
  await shows('#player output').toBe('step 1 of 2');
  await page.getByLabel('Open').setInputFiles(asFile('memset', Buffer.alloc(65536, 255)));
  await shows('#problems li').toContain('bad-size at 72');

  const map = Model.of([-40, 8]).bytes(DIALECTS[5]);
  const dataTransfer = await page.evaluateHandle(
    (bytes) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([new Uint8Array(bytes)], 'dropped.bin'));
      return transfer;
    },
    [...map],
  );
  await page.locator('main').dispatchEvent('drop', { dataTransfer });
  await shows('h1').toBe('dropped.bin');
  expect(firstDifference(await saved(), map)).toBe(-1);
  await page.getByRole('combobox', { name: 'Map' }).selectOption({ index: 0 });
  expect(firstDifference(await saved(), Model.of([104]).bytes())).toBe(-1);
});

it.skipIf(!hasCompiler)(
  "shows a graded program's failure as three maps, with the differing words marked",
  async () => {
    const { page, shows, saved } = await open({ '<i>': studentInC() }, ['--grade', '<i>', '--runs', 0]);
    await shows('#score').toContain('Failed: split.');
    const chunks = (side) =>
      page
        .locator(`[data-side=${side}] .piece`)
        .evaluateAll((all) => all.slice(2, 4).map((e) => e.title.split(';')[0]));
    expect(await Promise.all(['before', 'legal', 'found'].map(chunks))).toEqual([
      ['Chunk at 80: 24 bytes, free', 'Chunk at 104: 8 bytes, in use'],
      ['Chunk at 80: 16 bytes, in use', 'Chunk at 96: 8 bytes, free'],
      ['Chunk at 80: 24 bytes, in use', 'Chunk at 104: 8 bytes, in use'],
    ]);
    expect(await page.locator('[data-side=found] .marked[data-offset="80"]').getAttribute('title')).toBe(
      'the header of the chunk at 80 should be 17',
    );
    await page.locator('[data-side=legal]').getByRole('button').click();
    const legal = await saved();
    expect(firstDifference(legal, Model.of([8, 16, -8, 8]).bytes(undefined, legal))).toBe(-1);
  },
);
