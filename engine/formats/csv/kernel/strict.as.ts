// Decoders for Spark's rules, under which `1,200`, `$5` and `27/03/2024` are no values. They take
// the forms on which both sets of rules agree, and hand back the rest.
import { giveUp } from './outputs.as';
import { decodeIntegers } from './numbers.as';
import { decodePlainDecimals } from './plain-numbers.as';
import { decodeSpelled, SpelledAs } from './spelled-numbers.as';

const MINUS: u8 = 0x2d;
const POINT: u8 = 0x2e;
const ZERO: u8 = 0x30;
const COLON: u8 = 0x3a;

function afterDigits(at: u32, end: u32): u32 {
  while (at < end && <u32>load<u8>(at) - ZERO <= 9) at++;
  return at;
}

/** In plain form: `/^-?\d+(\.\d+)?$/`, without the fraction for an integer. */
function isPlain(start: u32, end: u32, isInteger: bool): bool {
  const first = start + <u32>(load<u8>(start) === MINUS);
  const at = afterDigits(first, end);
  if (at === first) return false;
  if (at === end) return true;
  return !isInteger && load<u8>(at) === POINT && at + 1 < end && afterDigits(at + 1, end) === end;
}

/** Decodes to longs or to doubles. */
export function decodeStrictNumbers(spans: usize, rows: u32, isInteger: bool): void {
  const kind = isInteger ? SpelledAs.Integer : SpelledAs.Number;
  for (let row: u32 = 0; row < rows; ) {
    row = isInteger ? decodeIntegers(spans, row, rows) : decodePlainDecimals(spans, row, rows, POINT);
    for (const stop = min(row + 2, rows); row < stop; row++) {
      const start = load<u32>(spans + row * 8);
      const end = load<u32>(spans + row * 8, 4);
      if (isPlain(start, end, isInteger)) decodeSpelled(spans, row, kind, POINT, 0);
      else giveUp(row, start, end);
    }
  }
}

/** Whether every span is empty, or shaped as `2024-03-27` or `2024-03-27 10:15:00.25` is. */
export function areIsoTimes(spans: usize, rows: u32): bool {
  for (const stop = spans + rows * 8; spans < stop; spans += 8) {
    const start = load<u32>(spans);
    const end = load<u32>(spans, 4);
    const length = end - start;
    if (length === 0) continue;
    if (length < 10 || load<u8>(start, 4) !== MINUS || load<u8>(start, 7) !== MINUS) return false;
    if (length === 10) continue;
    if (length < 19 || load<u8>(start, 13) !== COLON || load<u8>(start, 16) !== COLON) return false;
    if (length > 19 && afterDigits(start + 20, end) + 1 < end) return false;
  }
  return true;
}

/** Whether so many longs all fit in 32 bits. */
export function areInts(longs: usize, rows: u32): bool {
  let misfits: i64 = 0;
  for (const stop = longs + rows * 8; longs < stop; longs += 8) misfits |= (load<i64>(longs) + 0x80000000) >> 32;
  return misfits === 0;
}
