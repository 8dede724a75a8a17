import { gradeSongs } from '../../src/song-grader/grade.js';
import { commandOf, fileLines } from '../../src/song-grader/run.js';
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
export function transcriptOf(switches, run) {
  const transcript = { stdout: '', stderr: '', exitCode: 0, signal: null, stoppedAt: null };
  const print = (line) => {
    transcript.stdout += `${line}\n`;
  };
  const hang = () => {
    throw HANG;
  };
  try {
    solve(switches, run.hashSize, run.blockSize, fileLines(run).join('\n'), { print, hang });
    return transcript;
  } catch (error) {
    if (switches.includes('holds its output')) transcript.stdout = '';
    if (error === HANG) return { ...transcript, exitCode: null, signal: 'SIGKILL', stoppedAt: 'ms' };
    return { ...transcript, exitCode: 1, stderr: error.stack };
  }
}

/** Grades student.js in this process, on a clock that only its starts move. `tamper` may change each transcript. */
export async function gradeStudent(
  switches,
  { run, startMs = START_MS, tamper = (transcript) => transcript } = {},
) {
  const started = [];
  let ms = 0;
  const program = async (each, limits) => {
    const transcript = tamper(transcriptOf(switches, each), started.push(each), limits);
    ms += transcript.stoppedAt === 'ms' ? limits.ms : startMs;
    return transcript;
  };
  return { ...(await gradeSongs(program, { run, now: () => ms })), started, ms };
}
