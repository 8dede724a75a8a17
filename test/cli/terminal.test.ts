import { closeSync, openSync, readFileSync } from 'node:fs';
import { afterEach, expect, it, vi } from 'vitest';
import { Terminal } from '../../src/cli/terminal.js';
import { Output } from '../../src/io/output.js';
import { coloured } from '../../src/render/colour.js';
import { workspace } from '../support/cli.js';

afterEach(() => {
  vi.restoreAllMocks();
  vi.useRealTimers();
});

const poseAsTerminal = (isTerminal) =>
  vi.spyOn(Output.prototype, 'isTerminal', 'get').mockReturnValue(isTerminal);

it.each([
  [{}, 'a terminal', 'auto', true],
  [{}, 'a pipe', 'auto', false],
  [{ TERM: 'dumb' }, 'a terminal', 'auto', false],
  [{ NO_COLOR: '1' }, 'a terminal', 'auto', false],
  [{ FORCE_COLOR: '1', TERM: 'dumb' }, 'a pipe', 'auto', true],
  [{ FORCE_COLOR: '' }, 'a pipe', 'auto', false],
  [{ FORCE_COLOR: '0' }, 'a terminal', 'auto', false],
  [{ FORCE_COLOR: 'false' }, 'a terminal', 'auto', false],
  [{ FORCE_COLOR: '1', NO_COLOR: '1' }, 'a terminal', 'auto', false],
  [{ FORCE_COLOR: '1' }, 'a terminal', 'never', false],
  [{ NO_COLOR: '1' }, 'a pipe', 'always', true],
])('with %j, %s and --color=%s, colour is %s', (env, output, when, isColoured) => {
  poseAsTerminal(output === 'a terminal');
  const terminal = new Terminal('p', { env, stdout: 1, stderr: 2 });
  terminal.chooseColour(when);
  expect(terminal.paint === coloured).toBe(isColoured);
});

it.each([
  ['xterm', '\r\x1b[Kbusy...> \r\x1b[Kp: done\n'],
  ['dumb', '> p: done\n'],
])('progress and the prompt under TERM=%s', (TERM, expected) => {
  poseAsTerminal(true);
  vi.useFakeTimers();
  const screen = workspace().path('screen');
  const fd = openSync(screen, 'w');
  const terminal = new Terminal('p', { env: { TERM }, stdout: fd, stderr: fd });
  vi.advanceTimersByTime(1000);
  terminal.progress('busy');
  terminal.prompt();
  terminal.note('done');
  closeSync(fd);
  expect(readFileSync(screen, 'utf8')).toBe(expected);
});
