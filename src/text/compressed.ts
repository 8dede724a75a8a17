import { startsWith } from './decode.js';

/** How compressed files start, and the command that unpacks each. */
const COMPRESSIONS = [
  { name: 'gzip', command: 'gunzip', signature: '\x1f\x8b' },
  { name: 'bzip2', command: 'bunzip2', signature: 'BZh' },
  { name: 'xz', command: 'unxz', signature: '\xfd7zXZ' },
  { name: 'zstd', command: 'unzstd', signature: '\x28\xb5\x2f\xfd' },
  { name: 'zip', command: 'unzip', signature: 'PK\x03\x04' },
  { name: '7-Zip', command: '7z x', signature: '7z\xbc\xaf' },
  { name: 'RAR', command: 'unrar x', signature: 'Rar!\x1a' },
];

export const compressionOf = (head: Uint8Array): { name: string; command: string } | undefined =>
  COMPRESSIONS.find(({ signature }) =>
    startsWith(
      head,
      Array.from(signature, (byte) => byte.charCodeAt(0)),
    ),
  );
