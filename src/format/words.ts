export type Endian = 'little' | 'big';

/** The one way in which a map's bytes are read and written as 16-bit words. Offsets are even, in bytes. */
export interface Words {
  get(offset: number): number;
  set(offset: number, value: number): void;
}

const HOST_ENDIAN: Endian = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1 ? 'little' : 'big';

export function wordsOf(bytes: Uint8Array, endian: Endian): Words {
  return endian === HOST_ENDIAN && bytes.byteOffset % 2 === 0
    ? new HostWords(bytes)
    : new ViewWords(bytes, endian);
}

export const viewOf = (bytes: Uint8Array): DataView =>
  new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** For any alignment and either byte order. */
class ViewWords implements Words {
  private readonly view: DataView;
  private readonly littleEndian: boolean;

  constructor(bytes: Uint8Array, endian: Endian) {
    this.view = viewOf(bytes);
    this.littleEndian = endian === 'little';
  }

  get(offset: number): number {
    return this.view.getUint16(offset, this.littleEndian);
  }

  set(offset: number, value: number): void {
    this.view.setUint16(offset, value, this.littleEndian);
  }
}

/** Quicker, for aligned bytes in the machine's own order. A class of its own keeps each method small enough to inline. */
class HostWords implements Words {
  private readonly words: Uint16Array;

  constructor(bytes: Uint8Array) {
    this.words = new Uint16Array(bytes.buffer, bytes.byteOffset, bytes.length / 2);
  }

  get(offset: number): number {
    return this.words[offset >> 1];
  }

  set(offset: number, value: number): void {
    this.words[offset >> 1] = value;
  }
}
