import { describe, expect, it } from 'vitest';
import { needs } from '../support/needs.js';
import { calling, lastOf, MIB } from './calls.js';
import { classroom } from './support.js';

it.each([
  [`head -c ${16 * MIB} /dev/zero >log`, null],
  [`head -c ${16 * MIB + 1} /dev/zero >log`, 'log'],
  [`mkdir logs; head -c ${17 * MIB} /dev/zero >logs/debug; sleep 600`, 'logs/debug'],
  [`head -c ${17 * MIB} /dev/zero >$TMPDIR/log`, '../tmp/log'],
])('%s: the oversized file is %s', async (command, oversizedFile) => {
  expect((await lastOf([command])).ending).toMatchObject({ oversizedFile, timedOut: false });
});

describe('a C program', needs('a C compiler', 'Linux'), () => {
  it('cannot be started without its loader', async () => {
    const { files, sh, path } = classroom();
    files({ 'main.c': 'int main(void) { return 0; }' });
    sh('cc -Wl,--dynamic-linker=/no/such/ld.so main.c');
    await expect(calling(path('a.out'), (call) => call([]))).rejects.toMatchObject({
      fault: 'submission',
      message: expect.stringContaining('needs a loader that is not here'),
    });
  });

  it(
    "gives a sanitizer's report after a flood, without the folder of its build",
    needs('a C compiler', 'AddressSanitizer'),
    async () => {
      const { files, sh, path } = classroom();
      files({
        'A2/main.c': `#include <stdio.h>
          int main(void) { for (int i = 0; i < 2000; i++) fprintf(stderr, "%999d\\n", i);
            return *(volatile int *)0; }`,
      });
      sh('cd A2; cc -g -fsanitize=address main.c');
      const { ending } = await calling(path('A2/a.out'), (call) => call([]), path('A2'));
      expect(ending.stderr.slice(-500)).toContain('SUMMARY: AddressSanitizer: SEGV main.c:3');
    },
  );
});
