import { fail } from '../failure.ts';

/** Far above any real field, and far below what would take a worker's memory. */
const LONGEST_MADE_TEXT = 2 ** 26;

export function checkedLength(length: number): number {
  if (length > LONGEST_MADE_TEXT) fail(`Text of ${length} characters is too long to make.`);
  return Math.max(Number(length), 0);
}
