const NEWLINE = 0x0a;

/** The start and the end of a stream of any length. The end matters, as a sanitizer's report comes last. */
export class StreamEnds {
  readonly #half: number;
  readonly #start: Buffer[] = [];
  readonly #end: Buffer[] = [];
  #endBytes = 0;
  #totalBytes = 0;

  constructor(keptBytes: number) {
    this.#half = keptBytes / 2;
  }

  get isCut(): boolean {
    return this.#totalBytes > 2 * this.#half;
  }

  add(bytes: Buffer): void {
    const forStart = Math.max(0, this.#half - this.#totalBytes);
    this.#totalBytes += bytes.length;
    if (forStart > 0) this.#start.push(bytes.subarray(0, forStart));
    if (forStart >= bytes.length) return;
    this.#end.push(bytes.subarray(forStart));
    this.#endBytes += bytes.length - forStart;
    while (this.#endBytes - this.#end[0].length >= this.#half) {
      this.#endBytes -= this.#end[0].length;
      this.#end.shift();
    }
  }

  /** A cut is marked. It falls between lines, unless one line fills the whole start or end. */
  text(): string {
    if (!this.isCut) return Buffer.concat([...this.#start, ...this.#end]).toString();
    const first = Buffer.concat(this.#start);
    const last = Buffer.concat(this.#end).subarray(-this.#half);
    const start = first.subarray(0, first.lastIndexOf(NEWLINE) + 1 || first.length);
    const end = last.subarray(last.subarray(0, -1).indexOf(NEWLINE) + 1);
    const mark = `[${this.#totalBytes - start.length - end.length} bytes left out]`;
    return `${start}${start.at(-1) === NEWLINE ? '' : '\n'}${mark}\n${end}`;
  }
}
