export { fileStem } from '../model/file-stem.ts';

/** A file to hand to the user. Its body is produced only as it is read. */
export interface Download {
  fileName: string;
  contentType: string;
  body: string | AsyncIterable<Uint8Array | string>;
}

export const CSV_TYPE = 'text/csv; charset=utf-8';
