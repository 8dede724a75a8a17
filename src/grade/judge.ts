/** Judges the result of one call: how the program ended, and what file it left. */
import { wrongSize } from '../check/file-size.js';
import { MAP_SIZE } from '../format/layout.js';
import { MAP_NAME } from '../format/names.js';
import { type Convention, wordsIn } from './convention.js';
import { dataFaults, type Fault, linkFaults, tagFault } from './faults.js';
import { hasTags, type Legal, nearestLegal, type State } from './legal.js';
import type { Call } from './plans.js';
import type { Ending, FoundFile } from './subject.js';

/** One call that has been made. */
export interface Attempt {
  readonly call: Call;
  readonly args: readonly string[];
  readonly convention: Convention;
  readonly before: State;
  readonly ending: Ending;
  readonly timeLimitMs: number;
  /** The map that it left. */
  readonly file: FoundFile | undefined;
  /** Whether that is the convention's `otherFile`. */
  readonly isElsewhere: boolean;
  /** The other files that it wrote. */
  readonly others: ReadonlyMap<string, FoundFile>;
}

export interface Trial extends Attempt {
  readonly faults: readonly Fault[];
  /** Null if there is no map to compare. */
  readonly legal: Legal | null;
  /** Whether it left the chunks that the rules ask for. */
  readonly hasRightTags: boolean;
  readonly changedFile: boolean;
}

/** What a shell reports for a child that a fatal signal killed. A wrapper script passes it on. */
const SHELL_SIGNAL_CODES: Readonly<Record<number, string>> = {
  132: 'SIGILL',
  133: 'SIGTRAP',
  134: 'SIGABRT',
  135: 'SIGBUS',
  136: 'SIGFPE',
  139: 'SIGSEGV',
};

export function judge(attempt: Attempt): Trial {
  const { call, before, file, convention } = attempt;
  const changedFile = !isSameFile(before.bytes, file);
  const isWritten = call.kind === 'create' || call.kind === 'export';
  if (!isWritten && before.chunks.length === 0) {
    const did = before.bytes === null ? `created ${MAP_NAME}` : 'changed the file';
    const faults = withEnding(attempt, changedFile ? [{ aspect: 'file', did }] : [], changedFile);
    return { ...attempt, faults, legal: null, hasRightTags: false, changedFile };
  }
  if (file?.size !== MAP_SIZE) {
    const faults = withEnding(attempt, [noMap(attempt)], changedFile);
    return { ...attempt, faults, legal: null, hasRightTags: false, changedFile };
  }

  const words = wordsIn(file.bytes, convention);
  const legal = nearestLegal(call, before, file.bytes, convention);
  const hasRightTags = hasTags(words, legal.chunks, convention);
  let faults = hasRightTags
    ? [...linkFaults(before, legal, words, convention), ...dataFaults(before, legal, file.bytes)]
    : [tagFault(call, before, words, convention)];
  if (changedFile && (call.kind === 'import' || call.kind === 'stats')) {
    faults = [{ aspect: faults[0]?.aspect ?? 'data', did: 'changed the file' }];
  }
  return { ...attempt, faults: withEnding(attempt, faults, changedFile), legal, hasRightTags, changedFile };
}

/** Puts a hang or a crash first. If the file is untouched, that is the whole story. */
function withEnding({ ending, timeLimitMs }: Attempt, faults: Fault[], changedFile: boolean): Fault[] {
  const others = changedFile ? faults : [];
  if (ending.timedOut) return [{ aspect: 'hang', did: `did not end within ${timeLimitMs} ms` }, ...others];
  // A program may exit with any code, so one of these means a crash only beside another fault.
  const signal = ending.signal ?? (faults.length > 0 ? SHELL_SIGNAL_CODES[ending.exitCode ?? 0] : undefined);
  return signal === undefined ? faults : [{ aspect: 'crash', did: `was killed by ${signal}` }, ...others];
}

function noMap({ file, others }: Attempt): Fault {
  if (file !== undefined) {
    return { aspect: 'file', did: `left a file that is ${wrongSize(file.bytes, file.size).problem.message}` };
  }
  const [other] = others.keys();
  return { aspect: 'file', did: `left no file named ${MAP_NAME}${other ? `, but wrote ${other}` : ''}` };
}

function isSameFile(bytes: Uint8Array | null, file: FoundFile | undefined): boolean {
  if (bytes === null || file === undefined) return bytes === null && file === undefined;
  return file.size === bytes.length && isSameBytes(bytes, file.bytes);
}

export function isSameBytes(a: Uint8Array, b: Uint8Array): boolean {
  let offset = 0;
  while (offset < a.length && a[offset] === b[offset]) offset++;
  return offset === a.length && offset === b.length;
}
