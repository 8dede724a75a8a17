export type Endian = 'little' | 'big';

/** A copy, whose buffer is never a shared one. `Uint8Array<ArrayBuffer>` would say so too, but not before TypeScript 5.7. */
export type OwnBytes = ReturnType<Uint8Array['slice']>;

export const viewOf = (bytes: Uint8Array): DataView =>
  new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** A map's bytes as 16-bit words, in either byte order. Offsets are in bytes. */
export class Words {
  readonly #view: DataView;
  readonly #littleEndian: boolean;

  constructor(bytes: Uint8Array, endian: Endian) {
    this.#view = viewOf(bytes);
    this.#littleEndian = endian === 'little';
  }

  get(offset: number): number {
    return this.#view.getUint16(offset, this.#littleEndian);
  }

  set(offset: number, value: number): void {
    this.#view.setUint16(offset, value, this.#littleEndian);
  }
}
