import { expect, it } from 'vitest';
import { excerpt } from '../../src/grade/explain/excerpt.js';
import { ownOutput } from '../../src/grade/judge/tool-reports.js';
import { countReports } from '../../src/grade/run/tool-notes.js';

const numbered = (word, count) => Array.from({ length: count }, (_, i) => `${word} ${i}`);

it('keeps short output whole, and the two ends of long output', () => {
  expect(excerpt('one\r\ntwo\n')).toEqual(['one', 'two']);
  expect(excerpt(numbered('line', 100).join('\n'))).toEqual([
    ...numbered('line', 6),
    '[90 lines cut]',
    ...numbered('line', 100).slice(96),
  ]);
  expect(excerpt('x'.repeat(5000))).toEqual([`${'x'.repeat(300)} [the rest of this line is cut]`]);
});

it("keeps a sanitizer's first frames and its summary, whatever comes first", () => {
  const [heading, summary] = [
    '==7==ERROR: AddressSanitizer: SEGV on unknown address',
    'SUMMARY: AddressSanitizer: SEGV a.c:9',
  ];
  const lines = [
    ...numbered('debug', 50),
    heading,
    ...numbered('frame', 30),
    summary,
    ...numbered('shadow', 20),
  ];
  expect(excerpt(lines.join('\n')).slice(6)).toEqual([
    '[44 lines cut]',
    heading,
    ...numbered('frame', 9),
    '[21 lines cut]',
    summary,
    '[20 lines cut]',
  ]);
});

it("counts valgrind's reports, and not its banner", () => {
  const banner = '==7== Memcheck, a memory error detector\n==7== \n';
  const notes = new Map();
  countReports(notes, ['-c'], `${banner}==7== ERROR SUMMARY: 0 errors from 0 contexts\n`);
  countReports(notes, ['-a'], `${banner}==7== Invalid read of size 2\n==7==    at 0x1091B2: get (a.c:9)\n`);
  countReports(
    notes,
    ['-f'],
    `${banner}==7== LEAK SUMMARY:\n==7==    definitely lost: 24 bytes in 1 blocks\n`,
  );
  expect([...notes.values()]).toEqual([
    {
      tool: 'valgrind',
      calls: 2,
      args: ['-a'],
      lines: ['==7== Invalid read of size 2', '==7==    at 0x1091B2: get (a.c:9)'],
    },
  ]);
});

it("does not take a tool's lines for the program's own", () => {
  const leak = '\n=====\n==8==ERROR: LeakSanitizer: detected memory leaks\n    #0 0x7f3a in malloc\n';
  expect(ownOutput({ stdout: 'out\n', stderr: `==7== Memcheck\nerr\n${leak}` })).toBe('out\nerr');
});
