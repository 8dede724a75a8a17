/** The resource-map assignment's notation. */
import type { MemoryBlock } from './memory-block.js';

/** Such as 0xFFF. */
export const inHex = (value: number): string => `0x${value.toString(16).toUpperCase()}`;

export const inHexBytes = (length: number): string => `${inHex(length)} ${length === 1 ? 'byte' : 'bytes'}`;

/** An inner region ends at its last byte; one that reaches the top ends at the memory's size. */
export const regionText = ({ baseAddress, end }: MemoryBlock, memorySize: number): string =>
  `<${inHex(baseAddress)}, ${inHex(end === memorySize ? end : end - 1)}>`;
