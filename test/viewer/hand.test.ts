import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { open, PHONE } from '../support/browser.js';
import { DIALECTS, firstDifference, Model, poke } from '../support/model.js';
import { noise, seeded } from '../support/random.js';

const asFile = (name, content) => ({
  name,
  mimeType: 'application/octet-stream',
  buffer: Buffer.from(content),
});

async function drop(page, files) {
  const dataTransfer = await page.evaluateHandle(
    (entries) => {
      const transfer = new DataTransfer();
      for (const [name, base64] of entries) {
        transfer.items.add(new File([Uint8Array.from(atob(base64), (c) => c.charCodeAt(0))], name));
      }
      return transfer;
    },
    Object.entries(files).map(([name, bytes]) => [name, Buffer.from(bytes).toString('base64')]),
  );
  await page.locator('main').dispatchEvent('drop', { dataTransfer });
}

it.each([DIALECTS[0], DIALECTS[5]])(
  'gives the bytes of -a, -w, -r and -f, with $links links, $endian-endian',
  async (dialect) => {
    const start = Model.of([-24, 8]).bytes(dialect, noise(seeded()).fill(0, 1000));
    const { page, press, saved, mgr, read, madeByCommands } = await open({ m: start }, ['-s', 'm']);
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
      const { stderr } = await mgr(mode, 'm', ...rest, ...(mode === '-w' ? [] : ['--explain']));
      expect(firstDifference(await saved(), read('m')), name).toBe(-1);
      if (mode !== '-w')
        expect(await page.locator('#sentence').textContent()).toBe(
          stderr.split('\n ')[0].replaceAll('\n', ' ').trim(),
        );
    }
    expect(await page.locator('b').count()).toBe(0);

    expect(firstDifference(await madeByCommands(), read('m'))).toBe(-1);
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
  await shows('#hex .tag .note').toBe('65464 → 21');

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
  await page.getByRole('button', { name: 'bin 17', exact: true }).click({ delay: 50 });
  await shows('#sentence').toContain('The word at 90 is set to 400');
  await shows('#hex .title').toContain('Header of bin 17');
  await page.getByRole('button', { name: 'Undo' }).click();
  expect(firstDifference(await saved(), poke(Model.of([20, 20]).bytes(), [[72, 25]]))).toBe(-1);
});

it('shows the name of a file as text', async () => {
  const { shows } = await open({ 'a\nb': Model.of([20]).bytes() }, ['-s', 'a\nb']);
  await shows('h1').toBe('a\\u000ab');
});

it('copies commands that make an opened map, whatever file has its name where they are pasted', async () => {
  const other = Model.of([8]).bytes();
  const { page, shows, allocate, madeByCommands, read } = await open({ 'map.bin': other }, []);
  await page.getByLabel('Open').setInputFiles(asFile('map.bin', Model.of([20]).bytes()));
  await shows('h1').toBe('map.bin');
  await allocate(8);
  expect(firstDifference(await madeByCommands(), Model.of([20, 12]).bytes())).toBe(-1);
  await shows('#commands p').toContain('make all');
  expect(firstDifference(read('map.bin'), other)).toBe(-1);
});

it.each([
  ['Free', 'Redo'],
  ['Undo', 'Undo'],
  ['Redo', 'Redo'],
])('keeps the focus on %s once it is used up, where Enter then does nothing', async (name, unusable) => {
  const { page, press, allocate, saved } = await open({}, []);
  const control = (name) => page.getByRole('button', { name, exact: true });
  await allocate(16);
  if (name === 'Redo') await press('Undo');
  await control(name).press('Enter');
  const map = await saved();
  await page.keyboard.press(name === 'Undo' ? '.' : ',');
  await control(name).press('Enter');
  await page.keyboard.press('Enter');
  expect(await page.evaluate(() => document.activeElement.textContent)).toBe(name);
  expect([await control(name).isDisabled(), await control(unusable).isDisabled()]).toEqual([true, true]);
  expect(await page.getByRole('alert').textContent()).toBe('');
  expect(firstDifference(await saved(), map)).toBe(-1);
  expect(await control(name).evaluate((e) => e.disabled)).toBe(true);
});

it('goes on by hand from any step of a replay, in one history', async () => {
  const dialect = DIALECTS[2];
  const { page, press, shows, saved } = await open(
    { t: 'a 0 16\na 1 16\nf 0\nf 1\n', m: new Model().bytes(dialect) },
    ['--replay', 't', '-i', 'm'],
  );
  await page.getByRole('slider').fill('2');
  await shows('#position').toBe('step 2 of 4');
  await press('Free');
  await shows('#position').toBe('step 3 of 3');
  expect(firstDifference(await saved(), Model.of([20]).bytes(dialect))).toBe(-1);
  await press('Undo');
  await press('Undo');
  await shows('#position').toBe('step 1 of 3');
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
    await shows('[role=alert]').toBe((await mgr(mode, name)).stderr.replace('memMapMgr: ', '').trim());
  }
  await page
    .getByLabel('Open')
    .setInputFiles(asFile('t.rep', Buffer.from('\ufeffa 0 8\r\nf 0\r\n', 'utf16le')));
  await shows('#position').toBe('step 0 of 2');
  await page.keyboard.press('.');
  await shows('#position').toBe('step 1 of 2');
  await page.getByLabel('Open').setInputFiles(asFile('memset', Buffer.alloc(65536, 255)));
  await shows('#problems li').toContain('bad-size at 72');

  const map = Model.of([-40, 8]).bytes(DIALECTS[5]);
  await drop(page, { 'dropped.bin': map });
  await shows('h1').toBe('dropped.bin');
  expect(firstDifference(await saved(), map)).toBe(-1);
  await page.getByRole('combobox', { name: 'Map' }).selectOption({ index: 0 });
  expect(firstDifference(await saved(), Model.of([104]).bytes())).toBe(-1);
});

it('refuses to open a trace of too many steps', async () => {
  const { page, shows } = await open({}, []);
  await page.getByLabel('Open').setInputFiles(asFile('long.rep', `${'a 0 4\nf 0\n'.repeat(50_000)}a 0 4\n`));
  await shows('[role=alert]').toContain('at most 100000 operations');
});

it('puts an error under the control that caused it, in view, and moves nothing', async () => {
  const { page, press, shows } = await open({ m: Model.of([20]).bytes() }, ['-s', 'm'], PHONE);
  const heapTop = () => page.locator('#heap').evaluate((e) => e.offsetTop);
  const top = await heapTop();
  const expectUnder = async (control, message) => {
    await shows('[role=alert]').toContain(message);
    const [cause, error] = [await control.boundingBox(), await page.getByRole('alert').boundingBox()];
    expect(Math.abs(error.y - (cause.y + cause.height))).toBeLessThan(12);
    expect(error.x).toBeLessThanOrEqual(cause.x);
    expect(error.x + error.width).toBeGreaterThan(cause.x);
    expect(error.x + error.width).toBeLessThanOrEqual(360);
    expect(cause.y).toBeGreaterThanOrEqual(0);
    expect(error.y + error.height).toBeLessThanOrEqual(741);
    expect(await heapTop()).toBe(top);
  };
  await page.getByLabel('Text').fill('more than sixteen bytes');
  await press('Write');
  await expectUnder(page.getByRole('button', { name: 'Write' }), 'holds 16 bytes');
  await page.getByLabel('Word at 90').fill('70000');
  await page.keyboard.press('Enter');
  await expectUnder(page.getByLabel('Word at 90'), 'the word at 90');
  await drop(page, { 'short.bin': [1, 2, 0] });
  await expectUnder(page.locator('label[for=open]'), 'short.bin');
  await page.keyboard.press('Escape');
  await shows('[role=alert]').toBe('');
});

it('keeps the message for each bad file that is dropped with a good one', async () => {
  const { page, shows } = await open({}, []);
  await drop(page, {
    'first.bin': [0],
    'good.bin': new Model().bytes(),
    'last.bin': [0],
    'too.bin': new Model().bytes(),
  });
  await shows('[role=alert]').toMatch(/^first\.bin: .+\nlast\.bin: .+$/);
  await shows('h1').toBe('too.bin');
  expect(await page.getByRole('alert').isVisible()).toBe(true);
});

it('marks in Bytes only the bytes that changed', async () => {
  const { page, press, allocate } = await open({}, []);
  const marked = (where) => page.locator(`#hex ${where} mark`).allTextContents();
  await allocate(16);
  for (const text of ['hello', 'hallo!']) {
    await page.getByLabel('Text').fill(text);
    await press('Write');
  }
  expect([await marked('.bytes'), await marked('.ascii'), await marked('.tag')]).toEqual([
    ['61', '21'],
    ['a', '!'],
    [],
  ]);
  // The header goes from 15 00 to 09 00, and the new footer is written over "o!".
  await page.getByLabel('Size').fill('4');
  await press('Resize');
  expect(await marked('.tag')).toEqual(['09', '09', '00']);
});

it('unfolds a repeated row in which a byte changed', async () => {
  const { page, free } = await open({ m: Model.of([-100, 100, 8]).bytes() }, ['-s', 'm']);
  await free(172);
  // The old footer at 170 and the old header at 172 are set to 0.
  const rows = await page
    .locator('#hex .row:is(.stale, .repeat)')
    .evaluateAll((all) =>
      all.map((row) => [Number(row.firstChild.textContent), row.querySelectorAll('.bytes mark').length]),
    );
  expect(rows).toEqual([
    [78, 0],
    [94, 0],
    [158, 2],
    [174, 0],
  ]);
});

it('selects the chunk that Undo brings back, so that Free frees it again', async () => {
  const { page, press, allocate, free, saved } = await open({}, []);
  await allocate(16, 16, 16, 16);
  await free(92);
  for (const undo of [() => press('Undo'), () => page.keyboard.press(',')]) {
    await undo();
    await press('Free');
    expect(firstDifference(await saved(), Model.of([20, -20, 20, 20]).bytes())).toBe(-1);
  }
});

it('adds no step for a write of no text, or for a word that is given its own value', async () => {
  const { page, press, shows } = await open({ m: Model.of([20]).bytes() }, ['-s', 'm']);
  await press('Write');
  await shows('[role=alert]').toContain('nothing to write');
  await page.getByLabel('Word at 72').fill('0x15');
  await page.keyboard.press('Enter');
  expect(await page.getByLabel('Word at 72').inputValue()).toBe('21');
  expect(await page.getByRole('button', { name: 'Undo' }).isDisabled()).toBe(true);
});

it('says whether the commands were copied', async () => {
  const { page, press, shows } = await open({}, [], { permissions: ['clipboard-read', 'clipboard-write'] });
  const commands = () => page.getByLabel('Commands').inputValue();
  await press('Copy commands');
  await shows('#copy-outcome').toBe('✓ Copied to the clipboard.');
  expect(await page.evaluate(() => navigator.clipboard.readText())).toBe(await commands());
  for (const closeClipboard of [
    () => Object.assign(navigator.clipboard, { writeText: () => Promise.reject(new Error('denied')) }),
    () => Object.defineProperty(navigator, 'clipboard', { value: undefined }),
  ]) {
    await page.keyboard.press('Escape');
    await page.evaluate(closeClipboard);
    await press('Copy commands');
    await shows('#copy-outcome').toContain('Not copied');
    expect(await page.evaluate(() => String(getSelection()))).toContain('memMapMgr -c');
  }
});
