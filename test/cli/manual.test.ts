import { mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { ROOT, workspace } from '../support/cli.js';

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
        status: line.includes('--check maps/overflow.bin') ? 1 : 0,
        stderr: '',
      });
    }
  },
);

it.each(blocks.filter(({ code }) => code.startsWith('$ ')))(
  'the output shown in $page is real',
  ({ code }) => {
    const [command, ...output] = code.split('\n');
    expect(likeCheckout().sh(command.slice(2)).stdout).toBe(output.join('\n'));
  },
);

it.each(blocks.filter(({ language }) => language === 'js'))(
  'a program in $page prints what it says',
  ({ code }) => {
    const stdout = [...code.matchAll(/^console\.log.* \/\/ (.*\n)/gm)].map((match) => match[1]).join('');
    expect(likeCheckout().run('node', ['--input-type=module', '-e', code])).toMatchObject({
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
