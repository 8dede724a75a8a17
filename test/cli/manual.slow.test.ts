import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { ROOT, workspace } from '../support/cli.js';
import { needs } from '../support/needs.js';

const pages = ['README.md', ...readdirSync(join(ROOT, 'docs')).map((name) => `docs/${name}`)];
const blocks = pages
  .filter((page) => page.endsWith('.md'))
  .flatMap((page) =>
    [...readFileSync(join(ROOT, page), 'utf8').matchAll(/^ *(```|~~~)([^\n]*)\n(.*?)^ *\1/gms)].map(
      ([, , language, code]) => ({ page, language, code }),
    ),
  );

/** The blocks that no test here runs, by their page and how they start. */
const NOT_RUN = [
  ['README.md', 'make all', 'It builds the checkout, and starts these tests.'],
  ['README.md', 'npm pack', 'It installs from the network.'],
  ['README.md', 'npm install', 'It installs from the network.'],
  ['docs/format.md', 'in use:', 'It is a diagram.'],
  ['docs/marking.md', '#!/bin/sh', 'marking.slow.test.ts runs it as Gradescope does.'],
  ['docs/performance.md', 'make bench', 'It takes minutes, and only measures.'],
  ['docs/submissions.md', 'leeann_', 'It is a list of names.'],
  ['docs/submissions.md', 'holds versions', 'It is one cause, whose wording choose.test.ts checks.'],
  ['docs/traces.md', 'cc -o words', 'It needs valgrind. The log that it wrote is replayed.'],
  ['docs/traces.md', 'LD_PRELOAD=', "It needs a program of the reader's that calls mtrace()."],
];
const isListedAs = ({ page, code }, [listedPage, start]) => page === listedPage && code.startsWith(start);

const examples = blocks.filter((block) => !NOT_RUN.some((entry) => isListedAs(block, entry)));
const transcripts = examples.filter(({ code }) => code.startsWith('$ '));
const scripts = examples.filter((block) => block.language === 'sh' && !transcripts.includes(block));
const programs = examples.filter(({ language }) => language === 'js');

it('every block in the manual is run, or is listed with the reason why not', () => {
  const run = [...transcripts, ...scripts, ...programs];
  expect(examples.filter((block) => !run.includes(block))).toEqual([]);
  expect(NOT_RUN.filter((entry) => blocks.filter((block) => isListedAs(block, entry)).length !== 1)).toEqual(
    [],
  );
});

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

const NEEDS = { 'a C compiler': /^(\$ )?(cc|unzip|sh docs\/examples\/class)/m, zip: /^(\$ )?unzip/m };
const needsOf = (code) => needs(...Object.keys(NEEDS).filter((thing) => NEEDS[thing].test(code)));

/** Some of the sample class fail, so grading it exits 1, and says why those that have no program have none. */
const CLASS_IS_GRADED = { status: 1, stderr: expect.stringMatching(/^(memMapMgr: class\/.*\n)+$/) };

for (const { page, code } of scripts) {
  it(`the commands in ${page} work`, needsOf(code), () => {
    const { sh } = likeCheckout();
    // The README's reader has a download of their own.
    if (code.startsWith('unzip download.zip')) sh('sh docs/examples/class.sh');
    for (const line of code.trim().split('\n')) {
      const expected = line.includes('--grade class/') ? CLASS_IS_GRADED : { status: 0, stderr: '' };
      expect(sh(`shopt -s failglob\n${line}`), line).toMatchObject(expected);
    }
  });
}

const outputs = new Map();

/** What the commands print, each after its own `$ ` line. Two pages may show parts of the same slow run. */
function transcriptOf(commands) {
  const key = commands.join('\n');
  const { sh } = likeCheckout();
  if (!outputs.has(key))
    outputs.set(key, commands.map((line) => `${line}\n${sh(line.slice(2)).stdout}`).join(''));
  return outputs.get(key);
}

for (const { page, code } of transcripts) {
  it(`the output shown in ${page} is real`, needsOf(code), () => {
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

it.each(programs)('a program in $page prints what it says', async ({ code }) => {
  const stdout = [...code.matchAll(/^ *console\.log.* \/\/ (.*\n)/gm)].map((match) => match[1]).join('');
  expect(await likeCheckout().run('node', ['--input-type=module', '-e', code])).toMatchObject({
    status: 0,
    stdout,
    stderr: '',
  });
});

it('the demo ends with the data that it rescued', () => {
  expect(likeCheckout().sh('sh docs/demo.sh')).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/\nhello\n$/),
  });
});
