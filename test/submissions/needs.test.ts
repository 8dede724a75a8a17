/** What a build's output suggests that the machine may lack, and which targets a makefile links. */
import { expect, it } from 'vitest';
import { needsShownBy } from '../../src/submissions/build/needs.js';
import { linkedTargets } from '../../src/submissions/build/targets.js';
import { classroom } from './support.js';

const noHeader = (name, includer = 'a.c') =>
  `${includer}:1:10: fatal error: ${name}: No such file or directory`;
const noCommand = (name) => `make: ${name}: No such file or directory`;
const NO_LIBRARY = '/usr/bin/ld: cannot find -lheap: No such file or directory';

it.each([
  [noCommand('doxygen'), {}, ['doxygen']],
  ['./memMapMgr: 2: exec: java: not found', {}, ['java']],
  [noCommand('main.c'), {}, []],
  [noCommand('run.sh'), { 'run.sh': '' }, []],
  [noCommand('o'), { Makefile: '\t$(GCC) -o mm' }, []],
  [noHeader('curses.h'), { 'a.c': '# include <curses.h>' }, ['<curses.h>']],
  ["a.c:1:10: fatal error: 'bsd/err.h' file not found", { 'a.h': '#include<bsd/err.h>' }, ['<bsd/err.h>']],
  [noHeader('bits/x.h', '/usr/include/stdio.h'), {}, ['<bits/x.h>']],
  [noHeader('heap.h'), { 'a.c': '#include "heap.h"' }, []],
  [noHeader('heap.h'), { 'a.c': '#include <heap.h>', 'include/heap-1.h': '' }, []],
  [noHeader('sys/queue.h'), { 'a.c': '#include <sys/queue.h>', 'queue.h': '' }, ['<sys/queue.h>']],
  [noCommand('clang'), { Makefile: '\t-clang a.c' }, ['clang']],
  [NO_LIBRARY, {}, ['-lheap']],
  [NO_LIBRARY, { Makefile: 'libheap.a: a.o' }, []],
  [NO_LIBRARY, { 'heap.c': '' }, ['-lheap']],
  ['/usr/bin/ld: cannot find crti.o', { Makefile: 'CFLAGS=-m32 # -static' }, ['-m32']],
  ['cc -std=c23 a.c\ncc: error: unrecognized command-line option', {}, ['-std=c23']],
  ['gcc -arch arm64 -Weverything a.c\ngcc: error: unrecognized', {}, ['-arch arm64', '-Weverything']],
  ["cc -m32 a.c\na.c:(.text+0x5): undefined reference to `f'", {}, []],
  ['  CMake 3.99 or higher is required.', {}, ['CMake 3.99']],
  ['  Could NOT find Curses (missing: CURSES_LIBRARY)', {}, ['Curses']],
])('%j, with %j, may need %j', (output, contents, names) => {
  const { files, cwd } = classroom();
  files(contents);
  expect(needsShownBy(output, cwd, []).map(({ name }) => name)).toEqual(names);
});

it('takes only the rules that link a program', () => {
  const rules = {
    mm: '$(CC) -o $@ $^',
    'bin/a2': 'cc -obin/a2 a.c',
    'mm.out': 'cc -o $@ a.c',
    build: '@echo Building\n\t$(CC) a.c \\\n\t-o heap\n\t',
    a: '',
    all: '',
    help: '@echo gcc a.c',
    install: 'gcc a.c\n\tcp a.out /bin',
    send: 'gcc a.c && scp a.out host:',
    'a.o': 'cc -c -o $@ a.c',
    submit: 'scp -o Port=2 a.c host:',
    clean: 'rm -f mm',
  };
  const printed = Object.entries(rules).map(
    ([target, recipe]) => `${target}: a.c\n#  File does not exist.\n${recipe && `\t${recipe}\n`}`,
  );
  expect(linkedTargets(printed.join('\n'))).toEqual(['mm', 'bin/a2', 'mm.out', 'build', 'a']);
});
