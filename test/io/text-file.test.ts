import { expect, it } from 'vitest';
import { TextFile } from '../../src/io/text-file.js';
import { workspace } from '../support/cli.js';
import { noise, seeded } from '../support/random.js';

function read(content) {
  const { write, path } = workspace();
  write('f', content);
  const notes = [];
  const lines = [...new TextFile(path('f'), { note: (note) => notes.push(note), beforeRead() {} }).lines()];
  return { lines, notes };
}

const CLEAN = 'insert Café’s  bar\n\n# note\nprint\n';
const LINES = [
  { number: 1, text: 'insert Café’s  bar' },
  { number: 4, text: 'print' },
];
const utf16 = (text) => Buffer.from(text, 'utf16le');

it.each([
  ['UTF-8', CLEAN],
  ['a byte-order mark', `\ufeff${CLEAN}`],
  ['UTF-16LE', utf16(`\ufeff${CLEAN}`)],
  ['UTF-16BE', utf16(`\ufeff${CLEAN}`).swap16()],
  ['UTF-16LE with no mark', utf16(CLEAN)],
  ['UTF-16BE with no mark', utf16(CLEAN).swap16()],
  ['NFD', CLEAN.normalize('NFD')],
  ['CRLF', CLEAN.replaceAll('\n', '\r\n')],
  ['bare CR', CLEAN.replaceAll('\n', '\r')],
  ['no final newline', CLEAN.trimEnd()],
  ['a DOS end-of-file mark', `${CLEAN}\x1a`],
  ['that mark at the end of a line', `${CLEAN.trimEnd()}\x1a`],
  ['UTF-16 with no mark, and no ASCII at the start', utf16(`\u3000${CLEAN}`)],
  ['tabs and non-breaking spaces', CLEAN.replaceAll('\n', ' \u00a0\n\t')],
  ['them between the words of a name', CLEAN.replace('  ', '\u00a0\t')],
])('reads %s', (_, content) => {
  expect(read(content)).toEqual({ lines: LINES, notes: [] });
});

it('reads Windows-1252 with one note, beside lines in UTF-8', () => {
  const legacy = Buffer.from(CLEAN.replace('’', '\x92'), 'latin1');
  const { lines, notes } = read(
    Buffer.concat([Buffer.from('\ufeff'), legacy, Buffer.from('Dvořák\n'), legacy]),
  );
  expect(lines.map(({ text }) => text)).toEqual([LINES[0].text, 'print', 'Dvořák', LINES[0].text, 'print']);
  expect(notes).toEqual([expect.stringContaining('Windows-1252')]);
});

it.each([
  ['UTF-8', (text) => Buffer.from(text)],
  ['UTF-16', (text) => utf16(`\ufeff${text}`)],
])('is not upset by a block boundary in a character or a CRLF, in %s', (_, encode) => {
  for (let shift = 0; shift < 10; shift++) {
    const { lines } = read(encode(`${'x'.repeat(shift + 1)}\r\n${'𝄞Ċ\r\n'.repeat(20_000)}`));
    expect(lines.at(-1).number).toBe(20_001);
    expect(new Set(lines.slice(1).map(({ text }) => text))).toEqual(new Set(['𝄞Ċ']));
  }
});

it('takes a line at the limit, and an empty file', () => {
  expect(read(`${'x'.repeat(2 ** 20)}\r\ny`).lines.map(({ text }) => text.length)).toEqual([2 ** 20, 1]);
  expect(read('')).toEqual({ lines: [], notes: [expect.stringContaining('has no commands')] });
});

it.each([
  ['zeros', new Uint8Array(2 ** 21), 'binary'],
  ['noise', noise(seeded()), 'binary'],
  ['noise with no zero', noise(seeded()).map((byte) => byte || 1), 'binary'],
  ['a stray NUL', 'a\r\nb\0', 'line 2 has a NUL'],
  ['an endless line', `ok\n${'x'.repeat(2 ** 21)}`, 'line 2 is longer than the limit'],
  ['a pile of accents', `a${'\u0301\u0323'.repeat(200_000)}`, 'combining marks'],
])('refuses %s', (_, content, message) => {
  expect(() => read(content)).toThrow(message);
});
