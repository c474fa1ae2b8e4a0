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
