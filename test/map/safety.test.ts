import { describe, expect, it } from 'vitest';
import { DamagedMapError, InvalidAddressError, InvalidArgumentError, MemoryMap } from '../../src/index.js';
import { firstDifference, Model, poke } from '../support/model.js';

describe('addresses', () => {
  it('accepts exactly those of chunks in use, although the user data imitates chunks everywhere', () => {
    const background = new Uint8Array(new Uint16Array(32768).fill(9).buffer);
    const bytes = Model.of([64, -32, 64]).bytes(undefined, background);
    const map = MemoryMap.from(bytes.slice());
    const odd = [-2, 74.5, 74 + 65536, 74 + 2 ** 32, Number.NaN, Infinity, '74', undefined];
    for (const address of [...Array(300).keys(), 65534, 65536, ...odd].filter((a) => a !== 74 && a !== 170)) {
      expect(() => map.free(address), String(address)).toThrow(InvalidAddressError);
      expect(() => map.realloc(address, 8)).toThrow(InvalidAddressError);
      expect(() => map.data(address)).toThrow(InvalidAddressError);
    }
    map.free(null);
    expect(firstDifference(map.bytes, bytes)).toBe(-1);
    expect([map.usableSize(74), map.usableSize(170)]).toEqual([60, 60]);
  });

  it.each([
    ['freed', (map) => map.free(114)],
    ['moved', (map) => map.realloc(114, 100)],
    ['slid down', (map) => map.malloc(65332) && map.realloc(114, 100)],
  ])('refuses one whose chunk was %s, even with its tags written back', (_, vacate) => {
    const map = MemoryMap.from(Model.of([-40, 40, -40, 8]).bytes());
    vacate(map);
    map.view.setUint16(112, 41, true);
    map.view.setUint16(150, 41, true);
    expect(() => map.free(114)).toThrow(InvalidAddressError);
  });

  it.each([
    [72, 'did you mean 74?'],
    [80, 'inside a chunk in use; did you mean 74?'],
    [94, 'freed already'],
    [10, 'bin headers'],
    [70000, 'outside the map'],
  ])('explains %i', (address, explanation) => {
    expect(() => MemoryMap.from(Model.of([20]).bytes()).free(address)).toThrow(explanation);
  });

  it.each([72, 90])('notices a stray write over the tag at %i', (offset) => {
    const map = MemoryMap.from(Model.of([20, 8]).bytes());
    map.bytes[offset] = 0x41;
    expect(() => map.free(74)).toThrow(DamagedMapError);
  });
});

it.each([
  ['footer before it', 94, 24],
  ['footer before it, with text', 94, 0x6568],
  ['header after it', 108, 12],
])('free does not merge with an allocation whose %s now looks free', (_, offset, tag) => {
  const map = MemoryMap.from(Model.of([12, 12, 12, 12], true).bytes());
  map.view.setUint16(offset, tag, true);
  expect(() => map.free(98)).toThrow(`at ${offset}: `);
  expect(map.largestRequest).toBe(0);
});

describe('sizes', () => {
  it.each([65461, 65533, 65536, 65540, 2 ** 31, 2 ** 32 + 4, 2 ** 53, 1e308])('%d does not wrap', (size) => {
    const map = MemoryMap.from(Model.of([8]).bytes());
    expect([map.malloc(size), map.calloc(size), map.calloc(size, size), map.realloc(74, size)]).toEqual(
      Array(4).fill(null),
    );
    expect(firstDifference(map.bytes, Model.of([8]).bytes())).toBe(-1);
  });

  it.each([0, -1, 1.5, Number.NaN, Infinity, '8', undefined])('%s is refused', (size) => {
    const map = MemoryMap.from(Model.of([8]).bytes());
    expect(() => map.malloc(size)).toThrow(InvalidArgumentError);
    expect(() => map.calloc(size, 2)).toThrow(InvalidArgumentError);
    expect(() => map.realloc(74, size)).toThrow(InvalidArgumentError);
  });
});

describe('buffers', () => {
  it.each([0, 1, 2, 4097])('works in place at offset %i, and touches nothing around it', (offset) => {
    const buffer = new Uint8Array(offset + 65536 + 8).fill(0xee);
    const view = buffer.subarray(offset, offset + 65536);
    view.set(new Model().bytes());
    const map = MemoryMap.from(view);
    // Freeing the first chunk and the last must not look past either end.
    for (const size of [4, 65460]) map.free(map.calloc(size));
    map.calloc(100);
    expect(map.bytes).toBe(view);
    expect(map.view.getUint16(72, true)).toBe(105);
    expect(firstDifference(view, Model.of([104]).bytes())).toBe(-1);
    expect([...buffer.subarray(0, offset), ...buffer.subarray(-8)]).toEqual(Array(offset + 8).fill(0xee));
  });

  it('says so when a WebAssembly memory has grown away from under it', () => {
    const memory = new WebAssembly.Memory({ initial: 2 });
    const map = MemoryMap.create(new Uint8Array(memory.buffer, 65536, 65536));
    map.malloc(8);
    memory.grow(1);
    expect(() => map.malloc(8)).toThrow('detached');
    expect(() => map.free(74)).toThrow('detached');
    expect(MemoryMap.from(new Uint8Array(memory.buffer, 65536, 65536)).usableSize(74)).toBe(8);
  });

  it('rebuilds all that it keeps from the bytes', () => {
    const map = MemoryMap.create();
    map.malloc(500);
    map.bytes.set(Model.of([-16, 8]).bytes());
    map.reload();
    expect(() => map.free(74)).toThrow(InvalidAddressError);
    expect([map.malloc(12), map.usableSize(90)]).toEqual([74, 4]);
  });

  it('refuses what is not a valid map', () => {
    expect(() => MemoryMap.from(new Uint8Array(100))).toThrow('100 bytes');
    expect(() => MemoryMap.from(new ArrayBuffer(65536))).toThrow(InvalidArgumentError);
    expect(() => MemoryMap.create(new Uint8Array(100))).toThrow(InvalidArgumentError);
    expect(() => MemoryMap.from(poke(new Model().bytes(), [[72, 0]]))).toThrow(DamagedMapError);
  });
});
