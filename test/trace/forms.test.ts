import { describe, expect, it } from 'vitest';
import { Demand } from '../../src/trace/demand.js';
import { runTrace } from '../../src/trace/parse.js';
import { seeded } from '../support/random.js';

/** A trace's operations, spelt as a script, with its notes and its need. */
function read(...texts) {
  const [operations, notes] = [[], []];
  const { neededBytes } = runTrace(
    texts.map((text, index) => ({ number: index + 1, text })),
    ({ kind, id, size }) => operations.push(kind === 'f' ? `f ${id}` : `${kind} ${id} ${size}`),
    (note) => notes.push(note),
  );
  return { script: operations.join('; '), notes, neededBytes };
}

const notesLike = (...patterns) => patterns.map((pattern) => expect.stringMatching(pattern));

describe('a script', () => {
  it('counts frees of unused and freed ids in one note, but not those of null', () => {
    expect(read('f 9', 'a 0 8', 'f 0', 'f 0', 'f -1', 'a 1 0', 'f 1', 'a 2 99999', 'f 2').notes).toEqual(
      notesLike(/^2 frees did nothing/),
    );
  });

  it('takes a missing size from the last line that had one', () => {
    expect(read('a 0 12', 'f 0', 'a 1', 'r 1 30', 'a 2', 'r 7')).toEqual({
      script: 'a 0 12; f 0; a 1 12; r 1 30; a 2 30; r 7 30',
      notes: notesLike(/^3 lines with no size/),
      neededBytes: 90,
    });
  });

  it('skips a write, unless it is malformed', () => {
    expect(read('a 0 12', 'W 0 12', 'f 0')).toEqual({ script: 'a 0 12; f 0', notes: [], neededBytes: 12 });
    expect(() => read('a 0 12', 'w zero 1')).toThrow('line 2: the id must be');
  });

  it('gives no number to a ruled line, and takes hex requests for no log', () => {
    expect(read('3', '-----', '+ 0x10', '+ 0x20', '= = =', '- 0x2').script).toBe('a 1 16; a 2 32; f 2');
  });

  it('blames its first line when no line shows a format', () => {
    expect(() => read('hello', 'world')).toThrow('line 1: unknown command "hello"');
  });
});

describe('a valgrind log', () => {
  const logged = (...calls) => read(...calls.map((call) => `--71-- ${call}`));

  it.each([
    ['calloc', ['calloc(3,7) = 0xA0', 'free(0xA0)'], 'a 0 21; f 0'],
    ['an alignment', ['memalign(al 64, size 5) = 0xC0'], 'a 0 5'],
    ['size 0', ['malloc(0) = 0xA0', 'realloc(0xA0,9) = 0xB0'], 'a 0 0; r 0 9'],
    ['a free of null', ['free(0x0)', '_ZdlPv(0x0)'], ''],
    [
      'a block that moves, and its old address used again',
      ['malloc(1) = 0xA0', 'realloc(0xA0,2) = 0xB0', 'malloc(3) = 0xA0', 'free(0xB0)', 'free(0xA0)'],
      'a 0 1; r 0 2; a 1 3; f 0; f 1',
    ],
    [
      'realloc from null, and to 0',
      ['realloc(0x0,5)malloc(5) = 0xA0', 'realloc(0xA0,0)free(0xA0)', ' = 0'],
      'a 0 5; f 0',
    ],
    ['the same with no second call', ['realloc(0x0,5) = 0xA0', 'realloc(0xA0,0) = 0x0'], 'a 0 5; f 0'],
    [
      'calls that failed',
      [
        'malloc(4) = 0xA0',
        'malloc(18446744073709551611) = 0x0',
        'realloc(0xA0,99999999999) = 0x0',
        'free(0xA0)',
      ],
      'a 0 4; f 0',
    ],
    ['a calloc that overflows', ['calloc(4294967296,4294967296)malloc(7) = 0xA0', 'x = 0xB0'], 'a 0 7'],
    [
      'nothrow and aligned new',
      [
        '_ZnamRKSt9nothrow_t(12) = 0xA0',
        '_ZnwmSt11align_val_t(size 128, al 64) = 0xC0',
        '_ZdaPvRKSt9nothrow_t(0xA0)',
        '_ZdlPvmSt11align_val_t(0xC0)',
      ],
      'a 0 12; a 1 128; f 0; f 1',
    ],
    ['a 32-bit new', ['_Znwj(4) = 0xA0', '_ZdlPvj(0xA0)'], 'a 0 4; f 0'],
    ['a query', ['malloc(4) = 0xA0', 'malloc_usable_size(0xA0) = 4', 'mallinfo()'], 'a 0 4'],
    ['a thread that interrupts', ['malloc(1)malloc(2) = 0xB0', ' = 0xA0', 'free(0xA0)'], 'a 0 2; a 1 1; f 1'],
    [
      'addresses past 2^53',
      ['malloc(1) = 0xFF00000000000010', 'malloc(2) = 0xFF00000000000020', 'free(0xFF00000000000010)'],
      'a 0 1; a 1 2; f 0',
    ],
    ['a free that the log missed', ['malloc(1) = 0xA0', 'malloc(2) = 0xA0'], 'a 0 1; f 0; a 1 2'],
  ])('records %s', (_, calls, script) => {
    expect(logged(...calls)).toMatchObject({ script, notes: [] });
  });

  it("is found among the program's output, with time stamps and warnings", () => {
    const lines = [
      'starting',
      '42',
      'no newline--00:00:00:00.632 71-- malloc(10) = 0xA0',
      'a 1 20',
      'malloc(99) = 0xB0',
      '--00:00:00:00.640 71-- calloc(2,4)tick 7 = 0xC0',
      '--00:00:00:00.641 71-- realloc(0xA0,30)Conditional jump depends on uninitialised value(s)',
      '==00:00:00:00.641 71==    at 0x48417B4: realloc (in vgpreload_memcheck.so)',
      '--00:00:00:00.642 71--  = 0xD0',
    ];
    expect(read(...lines)).toEqual({ script: 'a 0 10; a 1 8; r 0 30', notes: [], neededBytes: 38 });
  });

  it('counts a second free in the note', () => {
    expect(logged('malloc(1) = 0xA0', 'free(0xA0)', 'free(0xA0)').notes).toEqual(notesLike(/^1 free did/));
  });

  it("keeps each process's addresses apart, and refuses calls that overlap", () => {
    expect(read('--1-- malloc(1) = 0xA0', '--2-- malloc(2) = 0xA0', '--1-- free(0xA0)')).toEqual({
      script: 'a 0 1; a 1 2; f 0',
      notes: notesLike(/several processes.*--log-file/),
      neededBytes: 3,
    });
    expect(() => read('--1-- malloc(1)--2-- malloc(2) = 0xA0', '= 0xB0')).toThrow(
      /line 1: two processes.*--log-file/,
    );
  });

  it('says when it was cut short in a call', () => {
    expect(logged('malloc(1) = 0xA0', 'malloc(2)')).toMatchObject({
      script: 'a 0 1',
      notes: notesLike(/^skipped 1 call/),
    });
  });

  it('names the flag that was forgotten', () => {
    expect(() => read('==71== Memcheck', '==71== HEAP SUMMARY:')).toThrow('--trace-malloc=yes');
  });
});

describe('an mtrace log', () => {
  const calls = [
    '+ 0xa0 0x10',
    '+ 0xb0 0',
    '+ (nil) 0xfffffffffffffffb',
    '! 0xa0 0x1000000000000000',
    '< 0xa0',
    '> 0xc0 0x20',
    '+ 0xa0 0x1',
    '- 0xc0',
    '- 0xb0',
  ];

  it.each([
    ['callers', ['= Start', ...calls.map((call) => `@ ./my prog - 2:(main+1a)[0x11b0] ${call}`), '= End']],
    ['no callers, and no start', calls],
  ])('is read with %s', (_, lines) => {
    expect(read(...lines)).toEqual({
      script: 'a 0 16; a 1 0; r 0 32; a 2 1; f 0; f 1',
      notes: [],
      neededBytes: 33,
    });
  });

  it('may begin after the program has allocated', () => {
    expect(read('= Start', '- 0xa0', '< 0xb0', '> 0xb0 0x8', 'total - 0xb0')).toEqual({
      script: 'f 0; r 1 8',
      notes: notesLike(/^1 free did/),
      neededBytes: 8,
    });
  });
});

it('the need agrees with a plain Map, for many ids both small and large', () => {
  const random = seeded();
  const demand = new Demand();
  const sizes = new Map();
  let [bytes, peak, disagreements] = [0, 0, 0];
  for (let step = 0; step < 300_000; step++) {
    const id = random(20) === 0 ? 2 ** 44 + random(1000) : random(150_000);
    const [kind, size] = random(4) === 0 ? ['f', 0] : ['r', random(50) * 2 ** 27];
    if (demand.run({ kind, id, size }) !== sizes.has(id)) disagreements++;
    bytes += size - (sizes.get(id) ?? 0);
    peak = Math.max(peak, bytes);
    if (kind === 'f') sizes.delete(id);
    else sizes.set(id, size);
  }
  expect(sizes.size).toBeGreaterThan(80_000);
  expect([demand.neededBytes, disagreements]).toEqual([peak, 0]);
});
