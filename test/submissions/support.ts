import { spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { Header } from 'tar';
import { expect, onTestFinished, vi } from 'vitest';
import { Control } from '../../src/submissions/build/control.js';
import { submissionsAt } from '../../src/submissions/canvas.js';
import { prepare } from '../../src/submissions/prepare.js';
import { causeOf } from '../../src/submissions/submission-error.js';
import { withTemporaryFolder } from '../../src/submissions/temporary-folder.js';
import { SourceCopier } from '../../src/submissions/unpack/copy-sources.js';
import { workspace } from '../support/cli.js';

export const NEVER = new AbortController().signal;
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
  /** Builds a submission, and gives what its program prints, or else the cause. */
  const built = (names, { build: buildCommand } = {}) =>
    withTemporaryFolder(async (folder) => {
      const notes = [];
      const note = (text) => notes.push(text);
      const [copier, control] = [new SourceCopier(NEVER, note), new Control()];
      const [submission] = submissionsAt([names].flat().map(space.path));
      const settings = { buildCommand, folder, copier, control, note, abort: NEVER };
      const { executable, command } = await prepare(submission, settings, () => {});
      return { prints: spawnSync(executable).stdout.toString().trim(), command, notes };
    }).catch((error) => {
      const { text, lines, fault } = causeOf(error);
      return { cause: text, lines, fault };
    });
  const sh = (command) => expect(space.sh(`set -e; ${command}`)).toMatchObject({ status: 0 });
  return { ...space, files, built, sh };
}
