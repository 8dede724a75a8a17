import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { MemMapError } from '../../src/index.js';
import { lookAhead } from '../../src/text/look-ahead.js';
import { linesOf, TextReader } from '../../src/text/reader.js';

const windows1252 = (bytes) => String.fromCharCode(...bytes);

function read(content) {
  const notes = [];
  const lines = linesOf(new Uint8Array(Buffer.from(content)), {
    windows1252,
    note: (note) => notes.push(note),
  });
  return { texts: Array.from(lines, ({ text }) => text), notes };
}

it('reads bytes in memory, of more than one block', () => {
  expect(read('é1\r\n'.repeat(30_000))).toEqual({ texts: Array(30_000).fill('é1'), notes: [] });
});

it('hands the host only the lines that are not UTF-8', () => {
  expect(read([...Buffer.from('é\ufffd\n'), 0xe9, 0x0d, 0xf0, 0xa1, 0xa1])).toEqual({
    texts: ['é\ufffd', 'é', 'ð¡¡'],
    notes: ['not UTF-8, so read as Windows-1252; if letters look wrong, save it as UTF-8'],
  });
});

it('does not take coloured text for binary', () => {
  expect(read('\x1b[31mx\x1b[0m\n'.repeat(50)).texts).toHaveLength(50);
});

it('drops the colours of a line that starts with one, and keeps those in a name', () => {
  const lines = ['\x1b[32m# note\x1b[0m', '\x1b[1mprint\x1b[0m 3 ', '\x1b[0m', 'remove song \x1b[31mRed'];
  expect(read(lines.join('\n')).texts).toEqual(['print 3', 'remove song \x1b[31mRed']);
});

it('takes its input a byte at a time', () => {
  const bytes = [...Buffer.from('\ufeffa\r\n𝄞', 'utf16le')];
  const readOne = (into) => {
    if (bytes.length === 0) return 0;
    into[0] = bytes.shift();
    return 1;
  };
  expect([...new TextReader(readOne, { windows1252, note() {} }).lines()]).toEqual([
    { number: 1, text: 'a' },
    { number: 2, text: '𝄞' },
  ]);
});

it.each([
  ['gzip', gzipSync('a 0 1\n')],
  ['bzip2', 'BZh11AY&SY'],
  ['bzip2', 'BZh51AY&SY'],
  ['bzip2', 'BZh91AY&SY'],
  ['xz', Buffer.from('\xfd7zXZ\0\0', 'latin1')],
  ['zstd', [0x28, 0xb5, 0x2f, 0xfd, 0x04]],
  ['zip', 'PK\x03\x04\x14\0'],
])('names a file that is compressed with %s', (name, content) => {
  expect(() => read(content)).toThrow(MemMapError);
  expect(() => read(content)).toThrow(`is compressed with ${name}; unpack it first`);
});

describe('looking ahead in endless input', () => {
  function endless() {
    const input = {
      isClosed: false,
      *[Symbol.iterator]() {
        try {
          for (let number = 1; ; number++) yield { number, text: String(number).padEnd(1000) };
        } finally {
          input.isClosed = true;
        }
      },
    };
    return input;
  }

  it('loses no line, and closes the input', () => {
    const input = endless();
    const [kind, lines] = lookAhead(
      input,
      (text) => (Number(text) === 250 ? 'found' : null),
      () => 'too late',
    );
    const numbers = [];
    for (const { number } of lines) if (numbers.push(number) === 300) break;
    expect([kind, numbers, input.isClosed]).toEqual([
      'found',
      Array.from({ length: 300 }, (_, i) => i + 1),
      true,
    ]);
  });

  it('gives up at its limit', () => {
    const input = endless();
    expect(() =>
      lookAhead(
        input,
        (text) => (Number(text) === 251 ? 'found' : null),
        () => 'too late',
      ),
    ).toThrow('too late');
    expect(input.isClosed).toBe(true);
  });
});
