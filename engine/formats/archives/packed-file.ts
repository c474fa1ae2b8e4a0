import { StagelightError } from '../../model/errors.ts';
import { formatSize } from '../../model/size.ts';

export interface PackedFile {
  path: string;
  /** What messages call it. */
  name: string;
}

export function inflatesTooFar(name: string, limit: number): StagelightError {
  const message = `${name} inflates to more than the limit of ${formatSize(limit)}.`;
  return new StagelightError('limit-exceeded', message);
}

/** A file that holds files. Their names use forward slashes, and never become paths on disk. */
export interface Archive {
  readonly names: string[];
  read(name: string): AsyncIterable<Buffer>;
}

export const MOST_ENTRIES = 200_000;
