/** A file to hand to the user. Its body is produced only as it is read. */
export interface Download {
  fileName: string;
  contentType: string;
  body: string | AsyncIterable<Uint8Array | string>;
}

export const CSV_TYPE = 'text/csv; charset=utf-8';

/** A name without its extension, and with nothing that a file system would refuse. */
export function fileStem(name: string): string {
  const stem = name.replace(/(\.[a-z]{2,7}){1,2}$/i, '').match(/[\p{L}\p{M}\p{N}_]+/gu) ?? [];
  return [...stem.join('-')].slice(0, 80).join('') || 'stagelight';
}
