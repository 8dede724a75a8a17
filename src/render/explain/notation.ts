/** How each manager writes blocks and numbers. An explanation uses the notation of its manager's own output. */
import type { MemoryBlock } from '../../pool/memory-block.js';
import { inHex, inHexBytes, regionText } from '../../pool/region-text.js';
import { counted } from '../../syntax.js';
import { cityBlock, SONG_BLOCK_SEPARATOR, songBlock } from '../records.js';

export interface Notation {
  readonly block: (block: MemoryBlock) => string;
  /** What stands between two blocks of a list. */
  readonly separator: string;
  readonly address: (address: number) => string;
  /** A length with its unit. */
  readonly amount: (length: number) => string;
}

const inBytes = (length: number): string => counted(length, 'byte');

export const CITIES: Notation = { block: cityBlock, separator: ', ', address: String, amount: inBytes };

export const SONGS: Notation = {
  block: songBlock,
  separator: SONG_BLOCK_SEPARATOR,
  address: String,
  amount: inBytes,
};

export const SPACE: Notation = {
  block: String,
  separator: ' ',
  address: String,
  amount: (length) => counted(length, 'word'),
};

export const resourceMapNotation = (memorySize: number): Notation => ({
  block: (block) => regionText(block, memorySize),
  separator: ',',
  address: inHex,
  amount: inHexBytes,
});
