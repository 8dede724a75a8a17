import { spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { expect, onTestFinished, vi } from 'vitest';
import { programFrom } from '../../../src/io/grading/submission.js';
import { withTemporaryFolder } from '../../../src/io/grading/temporary-folder.js';
import { workspace } from '../../support/cli.js';

export const NEVER = new AbortController().signal;
export const works = (command) => spawnSync('sh', ['-c', command]).status === 0;
export const script = (body) => `#!/bin/sh\n${body}\n`;
/** A makefile that builds a script that prints `word`. */
export const makefile = (word, program = 'memMapMgr') =>
  `all: ${program}\n${program}:\n\tprintf '#!/bin/sh\\necho ${word}\\n' >$@; chmod +x $@\n`;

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
  /** Builds a submission, and gives what its program prints, or else the error. */
  const built = (name, { build } = {}) =>
    withTemporaryFolder(async (folder) => {
      const settings = { build, folder, isAlone: true, abort: NEVER, onStage: () => {} };
      const { executable, command, notes } = await programFrom(space.path(name), settings);
      return { prints: spawnSync(executable).stdout.toString().trim(), command, notes };
    }).catch(({ name, message, lines }) =>
      name === 'SubmissionError' ? { cause: message, lines } : { trouble: message },
    );
  const sh = (command) => expect(space.sh(`set -e; ${command}`)).toMatchObject({ status: 0 });
  return { ...space, files, built, sh };
}
