/** Programs with no allocator, or half of one, pass only the checks whose work they do. */
import { expect, it } from 'vitest';
import { grade } from '../../src/grade/grade.js';
import { isPassed, scoreOf } from '../../src/grade/verdict.js';
import { Model } from '../support/model.js';
import { student } from './student.js';
import { failureIn, gradeStudent, named, OPTIONS, RELEASED_ROWS } from './support.js';

const NEW_MAP = new Model().bytes();
const ZEROS = new Uint8Array(65536);

/** A program that is one function of its arguments and its folder, and gives what it prints. */
const programOf =
  (main) =>
  async ({ args, files }) => {
    const folder = new Map(files);
    const stdout = main(args, folder) ?? '';
    return {
      ending: { timedOut: false, signal: null, exitCode: 0, oversizedFile: null, stdout, stderr: '' },
      files: new Map([...folder].map(([name, bytes]) => [name, { bytes, size: bytes.length }])),
    };
  };

const writes =
  (bytes, flags) =>
  ([flag, name], folder) => {
    if (flags.includes(flag)) folder.set(name, bytes);
  };
const doesNothing = () => {};

const flipsTheFirstFlag = ([flag, name], folder) => {
  if (flag === '-c') folder.set(name, NEW_MAP);
  const map = folder.get(name);
  if (map && (flag === '-a' || flag === '-f')) folder.set(name, map.with(72, map[72] ^ 1));
};

it.each([
  ['only flips the in-use bit at 72', 'create import', flipsTheFirstFlag],
  ['does nothing', '', doesNothing],
  ['only prints its arguments', '', (args) => args.join(' ')],
  ['fills its file with zeros', '', writes(ZEROS, '-c -i -e -s -a -f')],
  ['reads no arguments, and writes zeros', '', (_, folder) => void folder.set('map.bin', ZEROS)],
  ['removes its file', '', ([, name], folder) => void folder.delete(name)],
  ['has only -c', 'create import', writes(NEW_MAP, '-c')],
  ['writes a new map on -c, -a and -f', 'create import', writes(NEW_MAP, '-c -a -f')],
  ['writes a new map on every call', 'create export', writes(NEW_MAP, '-c -i -e -s -a -f')],
])('a program that %s passes only [%s]', async (_, passes, main) => {
  const verdict = await grade(programOf(main), { ...OPTIONS, runs: 1, strict: true });
  expect(named(verdict, 'pass').join(' ')).toBe(passes);
});

it('does not give a program that does nothing 100 for an optional check alone', async () => {
  const verdict = await grade(programOf(doesNothing), { ...OPTIONS, only: ['bad-free'] });
  expect([scoreOf(verdict), isPassed(verdict)]).toEqual([0, false]);
});

it.each([
  [['-f does nothing'], 'create import export stats allocate split best-fit no-room keeps-data'],
  [['-f wipes'], 'create import export stats allocate split best-fit no-room keeps-data'],
  [['-a wipes', '-f wipes'], 'create import export stats'],
  [['-a does nothing', '-f does nothing', '-s does nothing'], 'create import export'],
])('a half-finished program with %s passes, of the required checks, only %s', async (quirks, passes) => {
  const required = named(await gradeStudent(quirks, { runs: 1 }, RELEASED_ROWS), 'pass').filter(
    (name) => !name.startsWith('bad-'),
  );
  expect(required.join(' ')).toBe(passes);
});

it('does not let a program whose -f only clears a flag pass merge', async () => {
  const right = student().program;
  const clearsTheFlag = programOf(([, name, , address], folder) => {
    const map = folder.get(name);
    if (map && address >= 2 && address < 65536)
      folder.set(name, map.with(address - 2, map[address - 2] & ~1));
  });
  const program = (call) => (call.args[0] === '-f' ? clearsTheFlag : right)(call);
  expect(named(await grade(program, { ...OPTIONS, runs: 0, only: ['merge'] }), 'pass')).toEqual([]);
});

it('charges a map that is opened with "wb" to the calls that wreck it, and not to bins', async () => {
  expect(named(await gradeStudent(['writes-changes-only']), 'fail')).toEqual(['allocate', 'free']);
});

it('tells a program whose -a starts from a new map just that', async () => {
  expect(failureIn(await gradeStudent(['-a wipes']), 'allocate').did).toContain('started from a new map');
});

it('lists one wrong word for a footer without its flag, at either end of a split', async () => {
  for (const quirks of [['footer-without-flag'], ['footer-without-flag', 'high-end']]) {
    const { words } = failureIn(await gradeStudent(quirks), 'allocate');
    expect(words.map(({ field, right, found }) => [field.split(' ')[1], right - found])).toEqual([
      ['footer', 1],
    ]);
  }
});
