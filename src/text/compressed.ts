/** How compressed files start, in hex, and the command that unpacks each. */
const COMPRESSIONS = [
  { name: 'gzip', command: 'gunzip', magic: /^1f8b/ },
  { name: 'bzip2', command: 'bunzip2', magic: /^425a68/ },
  { name: 'xz', command: 'unxz', magic: /^fd377a585a/ },
  { name: 'zstd', command: 'unzstd', magic: /^28b52ffd/ },
  { name: 'zip', command: 'unzip', magic: /^504b(0304|0506)/ },
  { name: '7-Zip', command: '7z x', magic: /^377abcaf/ },
  { name: 'RAR', command: 'unrar x', magic: /^526172211a/ },
];
const LONGEST_MAGIC_BYTES = 5;

export function compressionOf(head: Uint8Array): { name: string; command: string } | undefined {
  const digits = Array.from(head.subarray(0, LONGEST_MAGIC_BYTES), (byte) =>
    byte.toString(16).padStart(2, '0'),
  );
  return COMPRESSIONS.find(({ magic }) => magic.test(digits.join('')));
}
