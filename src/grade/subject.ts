/** The program under test, as the grader sees it. */

/** How one run of the program ended. */
export interface Ending {
  readonly timedOut: boolean;
  /** The signal that killed it, if one did. */
  readonly signal: string | null;
  readonly exitCode: number | null;
  /** The start of what it wrote there. */
  readonly stderr: string;
}

/** A file that the program wrote or kept. Of a long one, `bytes` is only the start. */
export interface FoundFile {
  readonly bytes: Uint8Array;
  readonly size: number;
}

export interface Outcome {
  readonly ending: Ending;
  /** All that it printed, on either stream, if that was asked for. */
  readonly output: string;
  /** The files that were asked for, if they exist, and any other that the call made or changed. */
  readonly files: ReadonlyMap<string, FoundFile>;
}

export interface Request {
  readonly args: readonly string[];
  /** The files to write first, or with null to delete. The program's other files stay from call to call. */
  readonly files: ReadonlyMap<string, Uint8Array | null>;
  readonly timeLimitMs: number;
  readonly wantsOutput: boolean;
}

export type Subject = (request: Request) => Promise<Outcome>;
