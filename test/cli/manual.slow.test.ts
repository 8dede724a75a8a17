import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { ROOT, workspace } from '../support/cli.js';
import { needs } from '../support/needs.js';

const pages = ['README.md', ...readdirSync(join(ROOT, 'docs')).map((name) => `docs/${name}`)];
const blocks = pages
  .filter((page) => page.endsWith('.md'))
  .flatMap((page) =>
    [...readFileSync(join(ROOT, page), 'utf8').matchAll(/^```(\w*)\n(.*?)^```/gms)].map(
      ([, language, code]) => ({ page, language, code }),
    ),
  );

/** A folder that looks like a checkout after `make all`, and in which the package can be imported. */
function likeCheckout() {
  const space = workspace();
  mkdirSync(space.path('node_modules'));
  const links = {
    docs: 'docs',
    maps: 'maps',
    memMapMgr: 'bin/memMapMgr',
    memman: 'bin/memman',
    'node_modules/memmapmgr': '',
  };
  for (const [name, target] of Object.entries(links)) symlinkSync(join(ROOT, target), space.path(name));
  return space;
}

it.each(blocks.filter(({ language, code }) => language === 'sh' && code.startsWith('./')))(
  'the commands in $page work',
  ({ code }) => {
    const { sh } = likeCheckout();
    for (const line of code.trim().split('\n')) {
      expect(sh(line), line).toMatchObject({
        status: 0,
        stderr: '',
      });
    }
  },
);

const outputs = new Map();

/** What the commands print, each after its own `$ ` line. Two pages may show parts of the same slow run. */
function transcriptOf(commands) {
  const key = commands.join('\n');
  const { sh } = likeCheckout();
  if (!outputs.has(key))
    outputs.set(key, commands.map((line) => `${line}\n${sh(line.slice(2)).stdout}`).join(''));
  return outputs.get(key);
}

const NEEDS = { 'a C compiler': /^\$ (cc|sh docs\/examples\/class)/m, zip: /^\$ unzip/m };

for (const { page, code } of blocks.filter(({ code }) => code.startsWith('$ '))) {
  const needed = Object.keys(NEEDS).filter((thing) => NEEDS[thing].test(code));
  it(`the output shown in ${page} is real`, needs(...needed), () => {
    const transcript = transcriptOf(code.match(/^\$ .*/gm));
    // A line of three dots stands for any lines.
    const parts = code.split(/^\.{3}\n/m).map((part) => part.replace(/[^\w\s]/g, '\\$&'));
    expect(transcript).toMatch(parts.length === 1 ? code : new RegExp(`^${parts.join('(.*\\n)+?')}$`));
    if (parts.length === 1) expect(transcript).toHaveLength(code.length);
  });
}

it.each(pages.filter((page) => page.endsWith('.md')))('the links in %s lead somewhere', (page) => {
  const textOf = (path) => readFileSync(join(ROOT, path), 'utf8');
  const anchorsOf = (path) =>
    textOf(path)
      .match(/^#+ .*/gm)
      .map((line) =>
        line
          .replace(/^#+ |[^\w -]/g, '')
          .replaceAll(' ', '-')
          .toLowerCase(),
      );
  const broken = [...textOf(page).matchAll(/\]\(([^)#]*)#?([^)]*)\)/g)].filter(([, file, anchor]) => {
    const target = file === '' ? page : join(page, '..', file);
    return !existsSync(join(ROOT, target)) || (anchor !== '' && !anchorsOf(target).includes(anchor));
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});

it.each(blocks.filter(({ language }) => language === 'js'))(
  'a program in $page prints what it says',
  async ({ code }) => {
    const stdout = [...code.matchAll(/^ *console\.log.* \/\/ (.*\n)/gm)].map((match) => match[1]).join('');
    expect(await likeCheckout().run('node', ['--input-type=module', '-e', code])).toMatchObject({
      status: 0,
      stdout,
      stderr: '',
    });
  },
);

it('the demo ends with the data that it rescued', () => {
  expect(likeCheckout().sh('sh docs/demo.sh')).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/\nhello\n$/),
  });
});
