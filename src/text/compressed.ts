import { MemMapError } from '../errors.js';
import { startsWith } from './decode.js';

/** How compressed files start, and the command that unpacks each. */
const COMPRESSIONS = [
  { name: 'gzip', command: 'gunzip', signature: [0x1f, 0x8b] },
  { name: 'bzip2', command: 'bunzip2', signature: [0x42, 0x5a, 0x68] },
  { name: 'xz', command: 'unxz', signature: [0xfd, 0x37, 0x7a, 0x58, 0x5a, 0x00] },
  { name: 'zstd', command: 'unzstd', signature: [0x28, 0xb5, 0x2f, 0xfd] },
  { name: 'zip', command: 'unzip', signature: [0x50, 0x4b, 0x03, 0x04] },
];

/** Traces are large, so they are often handed out compressed. To call such a file binary would not help. */
export function refuseCompressed(head: Uint8Array): void {
  const compression = COMPRESSIONS.find(({ signature }) => startsWith(head, signature));
  if (compression !== undefined)
    throw new MemMapError(
      `is compressed with ${compression.name}; unpack it first, with ${compression.command}`,
    );
}
