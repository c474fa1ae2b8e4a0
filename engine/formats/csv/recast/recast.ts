import { share } from '../detect/sample.ts';
import type { Recasting, Text } from '../reading.ts';

export interface Recast extends Recasting {
  /**
   * Rewrites whole lines. Both texts have a character to a byte, and `decoding` says what the bytes
   * mean. Absent where the file can be scanned as it is.
   */
  convert?: (lines: string, text: Text) => string;
}

/** Whether a mark cuts nearly all lines, but for any titles, into the same number of fields. */
export function cutsEvenly(lines: string[], mark: string | RegExp): boolean {
  const counts = lines.map((line) => line.replace(/"[^"]*"/g, 'x').split(mark).length);
  const usual = counts.toSorted((a, b) => a - b)[counts.length >> 1]!;
  const table = counts.slice(Math.min(3, counts.indexOf(usual)));
  const isMost = table.length * 2 > counts.length;
  return usual > 1 && isMost && share(table, (count) => count === usual) >= 0.9;
}
