export type Endian = 'little' | 'big';

/** The one place where a map's bytes are read and written as 16-bit words. Offsets are even, in bytes. */
export class Words {
  readonly view: DataView;
  readonly #littleEndian: boolean;

  constructor(bytes: Uint8Array, endian: Endian) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
    this.#littleEndian = endian === 'little';
  }

  get(offset: number): number {
    return this.view.getUint16(offset, this.#littleEndian);
  }

  set(offset: number, value: number): void {
    this.view.setUint16(offset, value, this.#littleEndian);
  }
}
