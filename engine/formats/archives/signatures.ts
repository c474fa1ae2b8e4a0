import type { Codec } from './codecs.ts';

/** How much of a file's start tells its kind. */
export const SIGNATURE_BYTES = 265;

/** What kind of compressed file or archive starts with these bytes, if any does. */
export function packingOf(head: Buffer): Codec | 'zip' | 'tar' | undefined {
  const start = head.toString('latin1', 0, SIGNATURE_BYTES);
  if (start.startsWith('\x1f\x8b')) return 'gzip';
  if (start.startsWith('PK\x03\x04')) return 'zip';
  // The second is a frame to skip, with which the parallel compressor starts.
  if (start.startsWith('\x28\xb5\x2f\xfd') || start.startsWith('P*M\x18')) return 'Zstandard';
  if (/^BZh[1-9](1AY&SY|.rE8P)/s.test(start)) return 'bzip2';
  return start.startsWith('ustar\0', 257) || start.startsWith('ustar  \0', 257) ? 'tar' : undefined;
}
