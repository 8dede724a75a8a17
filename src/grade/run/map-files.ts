/** The maps that a plan works on, and a record of all that is done to them, from which a shell can do it again. */
import { addressOf, type Chunk, capacityOf, MAP_SIZE } from '../../format/layout.js';
import { argumentsOf, type Convention, encodeHeap, fileFor } from '../convention/convention.js';
import { nameUsedFor } from '../convention/other-name.js';
import { expectedChunks, type JudgedCall } from '../judge/judge.js';
import { type KnownFile, NO_FILE } from '../judge/nearest.js';
import type { Call } from '../plans.js';

/** One thing that was done in the program's folder. */
export type FolderAction =
  /** A right program may exit with any code, so a shell must be told which failures to expect. */
  | { readonly kind: 'call'; readonly args: readonly string[]; readonly exitsNonZero?: boolean }
  | { readonly kind: 'write'; readonly file: string; readonly chunks: readonly Chunk[] }
  /** User data: `word` and a newline, over and over. */
  | {
      readonly kind: 'fill';
      readonly file: string;
      readonly address: number;
      readonly length: number;
      readonly word: string;
    }
  | { readonly kind: 'resize'; readonly file: string; readonly length: number }
  | { readonly kind: 'copy'; readonly from: string; readonly to: string };

export interface MapSettings {
  /** Whether each chunk in use is filled with text. It is, unless this is false. */
  readonly hasUserData?: boolean;
  /** Whether a plan goes on from the program's own map even if that is wrong. */
  readonly keepsWrongMaps?: boolean;
}

export class MapFiles {
  readonly actions: FolderAction[] = [];
  readonly #maps = new Map<string, KnownFile>();
  readonly #convention: Convention;
  readonly #hasUserData: boolean;
  readonly #keepsWrongMaps: boolean;

  constructor(convention: Convention, { hasUserData = true, keepsWrongMaps = false }: MapSettings) {
    this.#keepsWrongMaps = keepsWrongMaps;
    this.#convention = convention;
    this.#hasUserData = hasUserData;
  }

  has(file: string): boolean {
    return this.#maps.has(file);
  }

  get(file: string): KnownFile {
    return this.#maps.get(file) ?? NO_FILE;
  }

  write(file: string, chunks: readonly Chunk[]): void {
    this.#maps.set(file, { bytes: encodeHeap(chunks, this.#convention), chunks });
    this.actions.push({ kind: 'write', file, chunks });
    this.#fill(
      file,
      chunks.filter(({ used }) => used),
    );
    const { loadedLength } = this.#convention;
    if (loadedLength !== undefined) this.actions.push({ kind: 'resize', file, length: loadedLength });
  }

  cut(file: string, length: number): void {
    this.#maps.set(file, { bytes: this.get(file).bytes?.slice(0, length) ?? null, chunks: [] });
    this.actions.push({ kind: 'resize', file, length });
  }

  /** Records a call, and gives the files that it must find in its folder. */
  prepare(call: Call): { args: string[]; files: Map<string, Uint8Array> } {
    const otherFile = nameUsedFor(call.file, this.#convention.otherFile);
    const { bytes } = this.get(call.file);
    const files = new Map<string, Uint8Array>();
    if (bytes !== null)
      for (const name of [call.file, otherFile]) files.set(name, fileFor(bytes, this.#convention));
    // After a copy back from the other file, the two are the same already.
    if (files.size > 1 && this.actions.at(-1)?.kind !== 'copy') {
      this.actions.push({ kind: 'copy', from: call.file, to: otherFile });
    }
    const args = argumentsOf(call, this.#convention);
    this.actions.push({ kind: 'call', args });
    return { args, files };
  }

  /** Follows a call. It goes on from the program's own map if that is right and it can load it, and otherwise from a legal one. */
  continueFrom(judged: JudgedCall): void {
    const { call, before, comparison, fileFault, file, savedAs, ending } = judged;
    const args = argumentsOf(call, this.#convention);
    this.actions.splice(-1, 1, { kind: 'call', args, exitsNonZero: ending.exitCode !== 0 });
    const chunks = expectedChunks(judged);
    // A call on a missing file leaves nothing to go on from.
    if (chunks.length === 0) return;
    const canLoadIt = file?.size === (this.#convention.loadedLength ?? MAP_SIZE);
    if (comparison === null || (fileFault !== undefined && !this.#keepsWrongMaps) || !canLoadIt) {
      this.write(call.file, chunks);
      return;
    }
    if (savedAs !== call.file) this.actions.push({ kind: 'copy', from: savedAs, to: call.file });
    this.#maps.set(call.file, { bytes: comparison.found.bytes.slice(), chunks });
    this.#fill(
      call.file,
      chunks.filter((chunk) => chunk.used && !before.chunks.includes(chunk)),
    );
  }

  #fill(file: string, chunks: readonly Chunk[]): void {
    const { bytes } = this.get(file);
    if (!this.#hasUserData || bytes === null) return;
    for (const { start, size } of chunks) {
      const [address, length] = [addressOf(start), capacityOf(size)];
      // The second word of "item" is odd in either byte order, as is the tag of a chunk in use.
      const word = `item${address}`;
      fillWith(bytes.subarray(address, address + length), `${word}\n`);
      this.actions.push({ kind: 'fill', file, address, length, word });
    }
  }
}

function fillWith(data: Uint8Array, line: string): void {
  for (let index = 0; index < line.length; index++) data[index] = line.charCodeAt(index);
  // Each copy doubles the part that is done.
  for (let done = line.length; done < data.length; done *= 2) data.copyWithin(done, 0, done);
}
