import { gradeSongs } from '../../src/song-grader/grade.js';
import { commandOf, linesOf } from '../../src/song-grader/run.js';
import { solve } from './student.js';

/** What one start of Java is taken to cost. */
const START_MS = 200;
const HANG = Symbol('hang');

export const runOf = (hashSize, blockSize, file) => ({
  hashSize,
  blockSize,
  commands: (Array.isArray(file) ? file : file.split(/;\s+/)).map(commandOf),
});

/** What student.js does with a run. With the switch `holds its output`, a crash or a hang loses all that it printed. */
export function endingOf(switches, run) {
  const ending = { stdout: '', stderr: '', exitCode: 0, signal: null, stoppedAt: null };
  const print = (line) => {
    ending.stdout += `${line}\n`;
  };
  const hang = () => {
    throw HANG;
  };
  try {
    solve(switches, run.hashSize, run.blockSize, linesOf(run).join('\n'), { print, hang });
    return ending;
  } catch (error) {
    if (switches.includes('holds its output')) ending.stdout = '';
    if (error === HANG) return { ...ending, exitCode: null, signal: 'SIGKILL', stoppedAt: 'ms' };
    return { ...ending, exitCode: 1, stderr: error.stack };
  }
}

/** Grades student.js in this process, on a clock that only its starts move. `tamper` may change each ending. */
export async function gradeStudent(switches, { run, startMs = START_MS, tamper = (ending) => ending } = {}) {
  const started = [];
  let ms = 0;
  const program = async (each, limits) => {
    const ending = tamper(endingOf(switches, each), started.push(each), limits);
    ms += ending.stoppedAt === 'ms' ? limits.ms : startMs;
    return ending;
  };
  return { ...(await gradeSongs(program, { run, now: () => ms })), started, ms };
}
