/** The rules of the map, written the slow and obvious way. It shares no code with src/. */

export const LIMITS = [
  8, 12, 16, 20, 24, 28, 32, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, 32768, 65536,
];
export const NATIVE = { links: 'chunk', endian: 'little' };
export const DIALECTS = ['little', 'big'].flatMap((endian) =>
  ['chunk', 'data', 'field'].map((links) => ({ links, endian })),
);

export const binFor = (size) => LIMITS.findIndex((limit) => size <= limit);
export const needFor = (request) => Math.ceil(request / 4) * 4 + 4;

export class Model {
  chunks = [{ start: 72, size: 65464, used: false, filedAt: 0 }];
  clock = 0;

  /** A heap from a list such as [20, -36, 8]: negative sizes are free. What is left over is one more chunk. */
  static of(sizes, restIsUsed = false) {
    const model = new Model();
    let start = 72;
    const rest = 65464 - sizes.reduce((sum, size) => sum + Math.abs(size), 0);
    model.chunks = [...sizes, ...(rest ? [restIsUsed ? rest : -rest] : [])].map((size) => {
      start += Math.abs(size);
      return { start: start - Math.abs(size), size: Math.abs(size), used: size > 0, filedAt: ++model.clock };
    });
    return model;
  }

  malloc(request) {
    const chunk = this.freeChunks().find(({ size }) => size >= needFor(request));
    if (!chunk) return null;
    this.occupy(chunk, needFor(request));
    return chunk.start + 2;
  }

  free(address) {
    let chunk = this.at(address);
    chunk.used = false;
    if (this.freeNeighbour(chunk, 1)) this.joinNext(chunk);
    if (this.freeNeighbour(chunk, -1)) chunk = this.joinNext(this.freeNeighbour(chunk, -1));
    chunk.filedAt = ++this.clock;
  }

  realloc(address, request) {
    const chunk = this.at(address);
    const need = needFor(request);
    const [previous, next] = [this.freeNeighbour(chunk, -1), this.freeNeighbour(chunk, 1)];
    if (need <= chunk.size + (next?.size ?? 0)) {
      if (need > chunk.size) this.joinNext(chunk);
      this.occupy(chunk, need);
      return address;
    }
    const moved = this.malloc(request);
    if (moved !== null) this.free(address);
    if (moved !== null || !previous || need > previous.size + chunk.size + (next?.size ?? 0)) return moved;
    this.free(address);
    this.occupy(previous, need);
    return previous.start + 2;
  }

  occupy(chunk, need) {
    chunk.used = true;
    if (chunk.size - need < 8) return;
    const rest = { start: chunk.start + need, size: chunk.size - need, used: false, filedAt: ++this.clock };
    chunk.size = need;
    this.chunks.splice(this.chunks.indexOf(chunk) + 1, 0, rest);
    if (this.freeNeighbour(rest, 1)) this.joinNext(rest);
  }

  joinNext(chunk) {
    chunk.size += this.chunks.splice(this.chunks.indexOf(chunk) + 1, 1)[0].size;
    return chunk;
  }

  freeNeighbour(chunk, side) {
    const neighbour = this.chunks[this.chunks.indexOf(chunk) + side];
    return neighbour?.used === false ? neighbour : undefined;
  }

  at(address) {
    return this.chunks.find(({ start }) => start === address - 2);
  }

  freeChunks() {
    return this.chunks.filter(({ used }) => !used).sort((a, b) => a.size - b.size || a.filedAt - b.filedAt);
  }

  addresses() {
    return this.chunks.filter(({ used }) => used).map(({ start }) => start + 2);
  }

  layout() {
    return this.chunks.map(({ start, size, used }) => ({ start, size, used }));
  }

  rings() {
    const free = this.freeChunks();
    return LIMITS.map((_, bin) => free.filter(({ size }) => binFor(size) === bin).map(({ start }) => start));
  }

  /** Every tag and link, as a map from offset to value. */
  words(links = 'chunk', rings = this.rings()) {
    const words = new Map();
    for (const { start, size, used } of this.chunks) {
      words.set(start, size + Number(used)).set(start + size - 2, size + Number(used));
    }
    const [toChunk, backToChunk, toHeader] = { chunk: [0, 0, 0], data: [2, 2, 0], field: [4, 2, 2] }[links];
    rings.forEach((starts, bin) => {
      const ring = [4 * bin, ...starts];
      ring.forEach((node, index) => {
        const [next, previous] = [ring[(index + 1) % ring.length], ring.at(index - 1)];
        const field = node < 72 ? node : node + 2;
        words.set(field, next + (next < 72 ? toHeader : toChunk));
        words.set(field + 2, previous + (previous < 72 ? 0 : backToChunk));
      });
    });
    return words;
  }

  /** The map file: tags and links written over `background`. */
  bytes({ links, endian } = NATIVE, background = new Uint8Array(65536), rings = this.rings()) {
    return poke(background, this.words(links, rings), endian);
  }
}

/** A copy of `bytes` with some words changed, given as offset and value pairs. */
export function poke(bytes, words, endian = 'little') {
  const copy = new Uint8Array(bytes);
  const view = new DataView(copy.buffer);
  for (const [offset, value] of words) view.setUint16(offset, value, endian === 'little');
  return copy;
}

/** The first offset at which two arrays differ, or -1. It is far quicker than `toEqual` on 64 KiB. */
export function firstDifference(a, b) {
  if (Buffer.compare(a, b) === 0) return -1;
  const offset = a.findIndex((byte, index) => byte !== b[index]);
  return offset < 0 ? a.length : offset;
}
