import { describe, expect, it } from 'vitest';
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
      notesLike(/^2 frees did nothing, as the ids were /),
    );
  });

  it('takes a resize to 0 for a free, and lets an id that holds null be allocated', () => {
    expect(read('a 0 8', 'r 0 0', 'f 0', 'a 1 0', 'a 1 4', 'r 1 0', 'a 1 2', 'r 2 0', 'f 2')).toMatchObject({
      notes: notesLike(/^1 free did nothing, as the id was /),
      neededBytes: 8,
    });
  });

  it.each([8, 100_000, 2 ** 40])(
    'is refused for an id allocated twice, the first time with %i bytes',
    (size) => {
      expect(() => read(`a 0 ${size}`, 'a 0 8')).toThrow('line 2: id 0 is allocated already');
      expect(() => read(`r 0 ${size}`, 'a 0 0')).toThrow('line 2: id 0 is allocated already');
    },
  );

  it('never hands a mistake on to the real heap', () => {
    const sizes = [];
    const lines = ['a 0 8', 'a 0 12'].map((text, index) => ({ number: index + 1, text }));
    expect(() => runTrace(lines, ({ size }) => sizes.push(size))).toThrow('allocated already');
    expect(sizes).toEqual([8]);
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
    expect(read('3', '-----', '+ 0x10', '+ 0x20', '= = =', '-~~~~-', '- 0x2').script).toBe(
      'a 1 16; a 2 32; f 2',
    );
  });

  it('skips a comment after any line, even one that quotes a log', () => {
    const lines = ['2 # ids', 'a 0 24 # --71-- malloc(24) = 0xA0', 'r 0 8#less', 'f 0 # 1', '+ 5 # five'];
    expect(read(...lines)).toEqual({ script: 'a 0 24; r 0 8; f 0; a 4 5', notes: [], neededBytes: 24 });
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
    ['a calloc that overflows', ['calloc(4294967296,4294967296)malloc(7) = 0xA0'], 'a 0 7'],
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
    [
      'aligned allocations with labels',
      [
        'posix_memalign(al 16, size 5) = 0xA0',
        'aligned_alloc(al 32, size 96) = 0xC0',
        'memalign(alignment 8, size 3) = 0xE0',
      ],
      'a 0 5; a 1 96; a 2 3',
    ],
    [
      'aligned allocations without labels',
      [
        'aligned_alloc(32, 96) = 0xA0',
        'memalign(256, 7) = 0x100',
        'posix_memalign(0xA0, 16, 5) = 0xB0',
        '_ZnamSt11align_val_t(192, 64) = 0xC0',
        '_ZnwmSt11align_val_tRKSt9nothrow_t(32, 128) = 0x180',
      ],
      'a 0 96; a 1 7; a 2 5; a 3 192; a 4 32',
    ],
    [
      'frees with a size or an alignment',
      [
        ...['0xA0', '0xB0', '0xC0', '0xD0'].map((address) => `valloc(9) = ${address}`),
        'free_sized(0xA0, 9)',
        'free_aligned_sized(0xB0, 16, 9)',
        '_ZdaPvmSt11align_val_t(0xC0, 9, 16)',
        'cfree(0xD0)',
      ],
      'a 0 9; a 1 9; a 2 9; a 3 9; f 0; f 1; f 2; f 3',
    ],
    ['reallocarray', ['reallocarray(0x0,3,7) = 0xA0', 'reallocarray(0xA0,5,7) = 0xB0'], 'a 0 21; r 0 35'],
    [
      "macOS's zones and reallocf",
      [
        'malloc_zone_malloc(0x900, 5) = 0xA0',
        'zone_calloc(0x900, 3,4) = 0xB0',
        'zone_memalign(0x900, al 64, size 6) = 0xC0',
        'zone_realloc(0x900,0xA0,50) = 0xD0',
        'zone_realloc(0x900,0x0,2)malloc(2) = 0xE0',
        'reallocf(0xD0,60) = 0xF0',
        'malloc_zone_free(0x900, 0xF0)',
      ],
      'a 0 5; a 1 12; a 2 6; r 0 50; a 3 2; r 0 60; f 0',
    ],
    [
      "macOS's typed calls",
      [
        'malloc_type_malloc(5) = 0xA0',
        'malloc_type_malloc(6, 0x4d2 (0, 1, 0, 0)) = 0xB0',
        'malloc_type_zone_malloc(0x900, 7) = 0xC0',
        'malloc_type_zone_malloc(0x900, 8, 0x4d2 (0, 1, 0, 0)) = 0xD0',
        'malloc_type_free(0xB0)',
        'malloc_type_zone_free(0x900, 0xC0)',
      ],
      'a 0 5; a 1 6; a 2 7; a 3 8; f 1; f 2',
    ],
    ['a result that is logged twice', ['reallocarray(0x0,2,3) = 0xA0', ' = 0xA0'], 'a 0 6'],
    [
      'the same while another call waits',
      ['malloc(1)reallocarray(0x0,2,3) = 0xB0', ' = 0xB0', ' = 0xA0', 'free(0xA0)'],
      'a 0 6; a 1 1; f 1',
    ],
    ['a result with text behind it', ['malloc(4) = 0xA0 done', 'malloc(5)=0xB0'], 'a 0 4; a 1 5'],
    ['a result behind other equals signs', ['malloc(4)sin(0) = 0.0 at i=0', ' = 0xA0'], 'a 0 4'],
    ['a result behind an address that the program prints', ['malloc(4)p = 0xB0 ok', ' = 0xA0'], 'a 0 4'],
    ['no call for a null result', [' = 0x0', ' = 0', 'malloc(4) = 0xA0'], 'a 0 4'],
    ['no call for a message', ['summarise_context(loc_start = 0x10): no', 'malloc(4) = 0xA0'], 'a 0 4'],
    [
      'a realloc to 0 that gives a block',
      ['malloc(4) = 0xA0', 'realloc(0xA0,0) = 0xB0', 'free(0xB0)'],
      'a 0 4; f 0; a 1 0; f 1',
    ],
    ['a query that interrupts', ['malloc(4)mallinfo()', ' = 0xA0'], 'a 0 4'],
    ['a stack trace before a result', ['malloc(4) by 0x10: grow(int) f(3)', ' = 0xA0'], 'a 0 4'],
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
      'pointer = 0xE0',
      'malloc(99) = 0xB0',
      '--00:00:00:00.640 71-- calloc(2,4)tick 7 = 0xC0',
      '--00:00:00:00.641 71-- realloc(0xA0,30)Conditional jump depends on uninitialised value(s)',
      '==00:00:00:00.641 71==    at 0x48417B4: realloc (in vgpreload_memcheck.so)',
      '--00:00:00:00.642 71--  = 0xD0',
    ];
    expect(read(...lines)).toEqual({ script: 'a 0 10; a 1 8; r 0 30', notes: [], neededBytes: 38 });
  });

  it.each([
    ['gives an address', ['xmalloc(8) = 0xB0', 'arena() = 0xC0'], '2 calls', 'xmalloc'],
    ['has operands that are not numbers', ['xmalloc(node=-1) = 0xB0'], '1 call', 'xmalloc'],
    ['takes a live block', ['sdallocx(0xA0, 1, 0)'], '1 call', 'sdallocx'],
    ['takes a live block and a word', ['xfree(0xA0, main)'], '1 call', 'xfree'],
    ['has parentheses in its operands', ['xmalloc(8, kind (1, 2)) = 0xB0'], '1 call', 'xmalloc'],
    ['has text behind its result', ['xmalloc(8) = 0xB0 (huge)'], '1 call', 'xmalloc'],
    ['logs its result twice', ['xmalloc(8) = 0xB0', ' = 0xB0'], '1 call', 'xmalloc'],
    ['logs only its result', [' = 0xB0', ' = 0xC0'], '2 calls', 'one that gave 0xB0'],
    ['has deeper parentheses', ['xmalloc((8, (1))) = 0xB0'], '1 call', 'one that gave 0xB0'],
    ['is never closed', ['malloc(8 = 0xB0'], '1 call', 'one that gave 0xB0'],
    ['is spoilt, with text behind its result', ['malloc(8 = 0xB0 tick'], '1 call', 'one that gave 0xB0'],
    ['is very long', [`xmalloc(${'8, '.repeat(100)}8) = 0xB0`], '1 call', 'one that gave 0xB0'],
    ['has a space in its name', ['operator new[](8) = 0xB0'], '1 call', 'one that gave 0xB0'],
    ['does both', ['rallocx(0xA0,9) = 0xB0'], '1 call', 'rallocx'],
    ['has a known name and other operands', ['malloc(8,16) = 0xB0'], '1 call', 'malloc'],
    ['has its result on a later line', ['xmalloc(8)Warning', ' = 0xB0'], '1 call', 'xmalloc'],
    ['is among others that do neither', ['trim(0)', 'xmalloc(8) = 0x0', 'pool(8) = 0xB0'], '1 call', 'pool'],
  ])('skips and counts an unknown call that %s', (_, calls, count, name) => {
    expect(logged('malloc(1) = 0xA0', ...calls, 'free(0xA0)')).toEqual({
      script: 'a 0 1; f 0',
      notes: [
        `skipped ${count} of an unknown kind, ${count === '1 call' ? 'namely' : 'starting with'} ${name}`,
      ],
      neededBytes: 1,
    });
  });

  it('counts a lone result again once its block has been freed', () => {
    expect(logged(' = 0xB0', 'free(0xB0)', ' = 0xB0').notes).toEqual(
      notesLike(/^skipped 2 calls/, /^1 free did nothing/),
    );
  });

  it("finds a result behind whole lines of the program's output", () => {
    expect(read('--71-- malloc(4)tick', 'tock', 'done = 0xA0')).toMatchObject({ script: 'a 0 4', notes: [] });
  });

  it("counts a result that the program's output has parted from its prefix", () => {
    expect(read('--71-- operator new[](8)tick', '= 0xB0').notes).toEqual(notesLike(/^skipped 1 call/));
  });

  it("does not give an unknown call's result to the call that it interrupts", () => {
    expect(logged('malloc(1)xmalloc(8) = 0xB0', ' = 0xA0', 'free(0xA0)')).toMatchObject({
      script: 'a 0 1; f 0',
      notes: notesLike(/^skipped 1 call of an unknown kind/),
    });
  });

  it('may follow output that looks like the report of another tool', () => {
    expect(read('No memory leaks.', 'my_alloc(8) = 0x10', '--71-- malloc(2) = 0xA0').script).toBe('a 0 2');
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
    ['callers that have no @', ['= Start', ...calls.map((call) => `[0x4011] ${call}`), '= End']],
    [
      'named callers that have no @, and no start',
      calls.map((call) => `./lab #2:(main+1a)[0x11b0]  ${call}`),
    ],
    ['no callers, and no start', calls],
    ['comments', calls.map((call) => `${call} # why`)],
  ])('is read with %s', (_, lines) => {
    expect(read(...lines)).toEqual({
      script: 'a 0 16; a 1 0; r 0 32; a 2 1; f 0; f 1',
      notes: [],
      neededBytes: 33,
    });
  });

  it('counts the new addresses whose size is missing or spoilt', () => {
    expect(read('= Start', '+ 0xa0 0x8', '@ prog:[0x11] + 0xb0 0x', '@ prog:[0x11] > 0xc0', '+ 0xd')).toEqual(
      {
        script: 'a 0 8',
        notes: ['skipped 3 calls with no readable size'],
        neededBytes: 8,
      },
    );
  });

  it('takes no other text for a caller', () => {
    expect(read('= Start', 'a[i] + 0xa0 0x8', 'total + 0xb0')).toMatchObject({ script: '', notes: [] });
  });

  it('may begin after the program has allocated', () => {
    expect(read('= Start', '- 0xa0', '< 0xb0', '> 0xb0 0x8', 'total - 0xb0')).toEqual({
      script: 'f 0; r 1 8',
      notes: notesLike(/^1 free did/),
      neededBytes: 8,
    });
  });
});

it.each([
  ['valgrind', ['\x1b[32m--71-- malloc(9) = 0xA0\x1b[0m', '--71-- \x1b[01;31m\x1b[Kfree\x1b[m\x1b[K(0xA0)']],
  ['mtrace', ['\x1b[1m= Start\x1b[0m', '\x1b[32m@ prog + 0xa0 0x9\x1b[0m', '\x1b[31m-\x1b[0m 0xa0']],
  ['a script', ['a \x1b[01;31m\x1b[K0\x1b[m\x1b[K 9', 'f \x1b[31m0\x1b[0m']],
])('a trace may be in colour: %s', (_, lines) => {
  expect(read(...lines)).toEqual({ script: 'a 0 9; f 0', notes: [], neededBytes: 9 });
});

describe('a file that cannot be replayed', () => {
  const pastLookAhead = (text) => Array(300).fill(text.padEnd(1000, '.'));

  it.each([
    ['ltrace', ['hello', 'malloc(32)                = 0x55a0']],
    ['ltrace', ['[pid 7] 08:57:22.042896 prog->free(0x55a0) = <void>']],
    ['ltrace', ['calloc@libc.so.6(5, 8 <unfinished ...>']],
    ['ltrace', ['puts("hi") = 3', '+++ exited (status 0) +++']],
    ['ltrace', ['_Znwm(4, 0x7ffc) = 0x55a0', ...pastLookAhead('puts')]],
    [
      'report of the mtrace script',
      ['Memory not freed:', '-----------------', '0x00000000000055a0 0x5 at a.c:7'],
    ],
    ['report of the mtrace script', ['No memory leaks.']],
    ['report of the mtrace script', ["- 0x00000000000055a0 Free 2 was never alloc'd a.c:7"]],
    ['first call comes too late', [...pastLookAhead('output'), '--71-- malloc(1) = 0xA0']],
    ['first call comes too late', [...pastLookAhead('output'), '= Start']],
    ['line 2: this valgrind log starts too late', ['+ 5', '--71-- malloc(1) = 0xA0']],
  ])('is refused with its cause: %s (%#)', (cause, lines) => {
    expect(() => read(...lines)).toThrow(cause);
  });

  it.each(['f -1', '• + 1', '- +0x10'])('is not a long script of nothing but "%s"', (text) => {
    const lines = Array.from({ length: 70_000 }, (_, index) => ({ number: index + 1, text }));
    let operations = 0;
    runTrace(lines, () => operations++);
    expect(operations).toBe(70_000);
  });
});

it('the need is the greatest sum of the live sizes', () => {
  const random = seeded();
  const sizes = Array(50).fill(0);
  const lines = [];
  let peak = 0;
  for (let step = 0; step < 2000; step++) {
    const slot = random(sizes.length);
    const isFree = random(4) === 0;
    sizes[slot] = isFree ? 0 : random(50) * 2 ** 27;
    lines.push(isFree ? `f ${slot * 2 ** 40}` : `r ${slot * 2 ** 40} ${sizes[slot]}`);
    peak = Math.max(
      peak,
      sizes.reduce((a, b) => a + b),
    );
  }
  expect(read(...lines).neededBytes).toBe(peak);
});
