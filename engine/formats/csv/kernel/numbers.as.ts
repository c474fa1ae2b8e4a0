// Decodes a column of numbers by the quickest of three readers that takes each stretch of it.
import { addTraits, result } from './outputs.as';
import { decodePlainDecimals, decodePlainIntegers, decodeShortIntegers } from './plain-numbers.as';
import { Result, Trait } from './shared.as';
import { decodeSpelled, SpelledAs } from './spelled-numbers.as';

/** After short integers have given out, this many rows go to the reader of longer ones. */
const ROWS_BEFORE_RETRY: u32 = 128;

export function decodeIntegers(spans: usize, row: u32, rows: u32): u32 {
  while (true) {
    row = decodeShortIntegers(spans, row, rows);
    const retry = row + ROWS_BEFORE_RETRY;
    row = decodePlainIntegers(spans, row, min(retry, rows));
    if (row < retry) return row;
  }
}

/**
 * Decodes to longs or to doubles. The vector loops gather no traits, so decimals take them only once
 * `isMarkProved`, when they have nothing left to show.
 * `currency` holds the bytes of a sign that the column is known to use, or 0.
 */
export function decodeNumbers(
  spans: usize,
  rows: u32,
  isInteger: bool,
  mark: u8,
  isMarkProved: bool,
  currency: u32,
): void {
  const kind = isInteger ? SpelledAs.Integer : SpelledAs.Number;
  for (let row: u32 = 0, spelled: u32 = 2; row < rows; ) {
    const first = row;
    if (isInteger) row = decodeIntegers(spans, row, rows);
    else if (isMarkProved) row = decodePlainDecimals(spans, row, rows, mark);
    // A column with no plain values is tried ever more seldom.
    spelled = row > first ? 2 : min(spelled * 2, ROWS_BEFORE_RETRY);
    for (const stop = min(row + spelled, rows); row < stop; row++) decodeSpelled(spans, row, kind, mark, currency);
  }
  if (result(Result.Missing) + result(Result.Rejected) < rows) addTraits(Trait.Number);
}
