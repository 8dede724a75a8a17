/** What the song grader needs of the world: a way to start the student's program. */
import type { Run } from './run.js';

export interface Limits {
  readonly ms: number;
  readonly outputBytes: number;
}

/** What one start of a program printed, and how it ended. */
export interface Transcript {
  readonly stdout: string;
  readonly stderr: string;
  readonly exitCode: number | null;
  readonly signal: string | null;
  /** The limit at which it was stopped, if it was. */
  readonly stoppedAt: keyof Limits | null;
}

export type SongProgram = (run: Run, limits: Limits) => Promise<Transcript>;
