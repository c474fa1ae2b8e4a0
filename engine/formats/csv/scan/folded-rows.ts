import type { Source } from '../reading.ts';
import { byteOf } from './record-scanner.ts';

const isDigit = (byte: number | undefined) => byte !== undefined && byte >= 48 && byte <= 57;

/**
 * Whether a record of several lines, from `start` to its last line end, looks like whole rows that
 * two stray quotes have made one: were its quotes text, nearly every line would fit the table.
 */
export function isFolded(
  bytes: Uint8Array,
  start: number,
  end: number,
  { dialect, width }: Source,
): boolean {
  if (width < 2) return false;
  const [delimiter, newline, quote] = [dialect.delimiter, dialect.newline, dialect.quote].map(
    byteOf,
  );
  const fits: boolean[] = [];
  let hasInchMark = false;
  for (let at = start, from = start, fields = 1; at <= end; at++) {
    if (bytes[at] === delimiter) fields++;
    else if (bytes[at] === quote) hasInchMark = isDigit(bytes[at - 1]);
    if (bytes[at] !== newline && at < end) continue;
    if (at - from > 1) fits.push(fields === width);
    // The kernel picks its candidates by the second line, and both readers must agree.
    if (at - from > 1 && from > start && fits.length === 2 && fields !== width) return false;
    [from, fields] = [at + 1, 1];
  }
  const fitting = fits.filter(Boolean).length;
  // Two lines of two fields are as likely an address with a comma in it.
  const isEnough = fitting > 2 || (fitting === 2 && (width > 2 || hasInchMark));
  return isEnough && fitting >= fits.length * 0.75;
}
