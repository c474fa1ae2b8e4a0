// How the lines of a recast copy are written, for those who make them and those who read them.
import type { Text } from './reading.ts';

/** What divides the fields of a copy: ASCII's unit separator. */
export const SEPARATOR = '\x1f';
/** It stands before the fields of a line that is not in its file's form, to make it a broken row. */
export const UNMATCHED = '\x1e';

/** A line of a copy as the user would know it. */
export function asWritten({ recast }: Text, line: string): string {
  if (!recast) return line;
  return line.replace(UNMATCHED, '').replaceAll(SEPARATOR, recast.mark ?? '  ');
}
