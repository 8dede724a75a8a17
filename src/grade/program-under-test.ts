/** The program under test, as the grader sees it. */

/** A program may write files of up to this many bytes. Past that it is stopped. */
export const MAX_WRITTEN_BYTES = 16 * 2 ** 20;

/** One call of the program, as a process. */
export interface Invocation {
  readonly args: readonly string[];
  /** The files to put in its folder first. */
  readonly files: ReadonlyMap<string, Uint8Array>;
  /** Whether the folder keeps what the last call left in it. Otherwise it holds `files` and nothing else. */
  readonly keepsFolder: boolean;
  readonly timeLimitMs: number;
}

/** How one call of the program ended, and what it printed. */
export interface Ending {
  readonly timedOut: boolean;
  /** The signal that killed it, if one did. */
  readonly signal: string | null;
  readonly exitCode: number | null;
  /** The file in which it went past `MAX_WRITTEN_BYTES`, if any. */
  readonly oversizedFile: string | null;
  /** Of a flood, these hold the start and the end. */
  readonly stdout: string;
  readonly stderr: string;
}

/** A file in the program's folder. Of a long one, `bytes` is only the start. */
export interface FoundFile {
  readonly bytes: Uint8Array;
  readonly size: number;
}

/** All that one call left behind. */
export interface ProcessResult {
  readonly ending: Ending;
  /** The files in the folder afterwards, by name. */
  readonly files: ReadonlyMap<string, FoundFile>;
}

export type ProgramUnderTest = (invocation: Invocation) => Promise<ProcessResult>;
