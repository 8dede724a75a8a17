import { spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Header } from 'tar';
import { expect, onTestFinished, vi } from 'vitest';
import { withTemporaryFolder } from '../../src/process/temporary-folder.js';
import { Control } from '../../src/submissions/build/control.js';
import { findProgram } from '../../src/submissions/find-program.js';
import { causeOf } from '../../src/submissions/submission-error.js';
import { SourceCopier } from '../../src/submissions/unpack/copy-sources.js';
import { compareCandidates, findWork, partsFromTop } from '../../src/submissions/unpack/find-work.js';
import { workspace } from '../support/cli.js';

export const NEVER = new AbortController().signal;
export const SETTINGS = { options: { seed: 1, runs: 1, timeLimitMs: 60_000 }, abort: NEVER, onStage() {} };

/** The verdict on a program that works on maps, and earns this score. */
export const verdictOf = (score) => ({
  dialect: { endian: 'little', links: 'chunk' },
  hangs: 0,
  readings: [],
  toolNotes: [],
  checks: [
    { name: 'create', result: 'pass', weight: score },
    { name: 'split', result: score === 100 ? 'pass' : 'fail', weight: 100 - score },
  ],
});
const inWords = ({ text, lines, fault }) => ({ cause: text, lines, fault });

export const script = (body) => `#!/bin/sh\n${body}\n`;
/** A makefile that builds a script that prints `word`. */
export const makefile = (word, program = 'memMapMgr') =>
  `all: ${program}\n${program}:\n\tprintf '#!/bin/sh\\necho ${word}\\n' >$@; chmod +x $@\n`;

/** A tar file of entries that no tar program would write. */
export function tarOf(...entries) {
  const blocks = entries.flatMap(({ content = '', ...fields }) => {
    const header = new Header({ type: 'File', mode: 0o644, size: content.length, ...fields });
    header.encode();
    return [header.block, Buffer.from(content), Buffer.alloc(-content.length & 511)];
  });
  return Buffer.concat([...blocks, Buffer.alloc(1024)]);
}

/** A tar file of files, by their paths. */
export const tar = (contents) =>
  tarOf(...Object.entries(contents).map(([path, content]) => ({ path, content })));

/** The same files, inside a folder. */
export const inFolder = (folder, contents) =>
  Object.fromEntries(Object.entries(contents).map(([name, content]) => [`${folder}/${name}`, content]));

/** A workspace whose folder `tmp` is TMPDIR, and must be empty when the test ends. */
export function classroom() {
  const space = workspace();
  mkdirSync(space.path('tmp'));
  vi.stubEnv('TMPDIR', space.path('tmp'));
  onTestFinished(() => {
    vi.unstubAllEnvs();
    expect(readdirSync(space.path('tmp'))).toEqual([]);
  });
  /** Writes files by their paths. One that starts with #! is executable. */
  const files = (contents) => {
    for (const [name, content] of Object.entries(contents)) {
      mkdirSync(dirname(space.path(name)), { recursive: true });
      writeFileSync(space.path(name), content, { mode: String(content).startsWith('#!') ? 0o755 : 0o644 });
    }
  };
  const withWork = (name, use, { build: buildCommand, isAmongOthers = false } = {}) =>
    withTemporaryFolder(async (folder) => {
      const path = space.path(name);
      const origin = statSync(path).isDirectory() ? { files: [{ name: '', path }] } : { archive: path };
      const copier = new SourceCopier(folder, NEVER);
      return use(await findWork(origin, { copier, buildCommand, isAmongOthers }), folder);
    }).catch((error) => inWords(causeOf(error)));
  /** The candidates in order, with `=` before each that is as likely as the first, and `^` before one below a makefile. */
  const candidates = (name, options) =>
    withWork(
      name,
      (all) =>
        all.map((one, index) => {
          const isAsLikely = index > 0 && compareCandidates(one, all[0]) === 0;
          return (one.isCovered ? '^' : isAsLikely ? '=' : '') + partsFromTop(one).join('/');
        }),
      options,
    );
  /** Builds the likeliest candidate, and gives what its program prints, or else the cause. It runs no control. */
  const built = (name, options = {}) =>
    withWork(
      name,
      async ([candidate], folder) => {
        if (candidate.error) throw candidate.error;
        let prints;
        const grader = async ({ executable }) => {
          prints = spawnSync(executable).stdout.toString().trim();
          return verdictOf(100);
        };
        const settings = {
          ...SETTINGS,
          buildCommand: options.build,
          folder,
          grader,
          control: new Control(),
          isFirst: true,
        };
        const { verdict, command, notes } = (await findProgram(candidate, join(folder, 'build'), settings))
          .result;
        return verdict.cause
          ? inWords(verdict.cause)
          : { prints, command, notes: [...candidate.layer.notes, ...notes] };
      },
      options,
    );
  const sh = (command) => expect(space.sh(`set -e; ${command}`)).toMatchObject({ status: 0 });
  return { ...space, files, withWork, candidates, built, sh };
}
