/** Whether a program hung or crashed. */
import { type Ending, MAX_WRITTEN_BYTES } from '../program-under-test.js';
import type { Fault } from './faults.js';
import { addressError, hasLeakReport } from './tool-reports.js';

export interface TimeLimit {
  readonly ms: number;
  /** Whether this is less than `--timeout`, because the same flag has hung before. */
  readonly isShortened: boolean;
}

/** What a shell reports for a child that a fatal signal killed. A wrapper script passes it on. */
const SIGNAL_BY_EXIT_CODE: Readonly<Record<number, string>> = {
  132: 'SIGILL',
  133: 'SIGTRAP',
  134: 'SIGABRT',
  135: 'SIGBUS',
  136: 'SIGFPE',
  139: 'SIGSEGV',
  153: 'SIGXFSZ',
};

export function endingFault(ending: Ending, limit: TimeLimit, isFileWrong: boolean): Fault | undefined {
  const { oversizedFile, timedOut, signal, exitCode, stderr } = ending;
  if (oversizedFile !== null || signal === 'SIGXFSZ') {
    const most = `${MAX_WRITTEN_BYTES / 2 ** 20} MiB`;
    return {
      kind: 'hang',
      did: `was stopped when ${oversizedFile ?? 'a file'} grew past ${most}, the most that it may write`,
    };
  }
  const error = addressError(stderr);
  if (error !== undefined) return { kind: 'crash', did: `was stopped by AddressSanitizer, for ${error}` };
  if (timedOut) {
    const advice = limit.isShortened
      ? 'a part of --timeout, as an earlier call had hung'
      : 'if it is only slow, raise --timeout';
    return { kind: 'hang', did: `did not end within ${limit.ms} ms (${advice})` };
  }
  // LeakSanitizer can be set to abort after its report.
  if (signal === 'SIGABRT' && hasLeakReport(stderr)) return undefined;
  // A program may exit with any code, so one of these means a crash only beside a wrong file.
  const killer = signal ?? (isFileWrong ? SIGNAL_BY_EXIT_CODE[exitCode ?? 0] : undefined);
  return killer === undefined ? undefined : { kind: 'crash', did: `was killed by ${killer}` };
}
