// Finds every separator in a block, 64 bytes at a time, and proves the block regular: each record
// has the same number of fields, and each quote that closes a field ends it.
import { hideQuoted, lineEnds, markAll, markPlainSeparators, markReturns, quotedLineEnds } from './masks.as';
import { BYTE_ORDER_MARK, HASH, prefixMask, prefixOf } from './odd-rows.as';
import { setResult, values } from './outputs.as';
import { listSeparators } from './separators.as';
import { Result } from './shared.as';

const CR: u8 = 13;
const IRREGULAR = -1;

let hasOddStart = false;

/** False if `rowStartingWith` would find no record of the last regular block. */
export function mayHaveOddStart(): bool {
  return hasOddStart;
}

function countBytes(start: usize, end: usize, byte: u8): u32 {
  let count: u32 = 0;
  for (let at = start; at < end; at++) count += <u32>(load<u8>(at) === byte);
  return count;
}

// @ts-expect-error: a decorator of AssemblyScript
@inline
function noteStart(first: u64, prefix: u64, mask: u64): void {
  if ((first & mask) === prefix || <u8>first === HASH || <u8>first === <u8>BYTE_ORDER_MARK) hasOddStart = true;
}

/** There are `rows` line ends in all, so if every `width`th separator is one, no other is. */
// @ts-expect-error: a decorator of AssemblyScript
@inline
function areRowsWhole(separators: usize, rows: u32, width: u32, newline: u32, hasReturns: bool, spare: u32, prefix: u64, mask: u64): bool {
  let previous = load<u32>(separators - 4);
  const stride = width * 4;
  const stop = separators + rows * stride;
  const emptyLength = width > 1 ? width : 0;
  for (let slot = separators + stride - 4; slot < stop; slot += stride) {
    const lineEnd = load<u32>(slot);
    const contentEnd = lineEnd - <u32>(hasReturns && load<u8>(lineEnd - 1) === CR);
    if (<u32>load<u8>(lineEnd) !== newline) return false;
    noteStart(load<u64>(lineEnd, 1), prefix, mask);
    if (contentEnd - previous <= emptyLength) return false;
    if (spare && contentEnd - load<u32>(slot - spare * 4) !== spare) return false;
    previous = lineEnd;
  }
  return true;
}

/**
 * Finds the whole records between `start`, where one starts, and `end`, which follows a line end
 * and is followed by 64 bytes of padding. Returns their number, or -1 if the block is irregular.
 * The prefix is as for `rowStartingWith`. The last `spare` of the `width` fields must be empty. The slot before `separators` is written.
 */
export function findRecords(
  start: usize,
  end: usize,
  separators: usize,
  delimiter: u8,
  quote: u8,
  newline: u8,
  hasQuotes: bool,
  hasReturns: bool,
  width: u32,
  spare: u32,
  prefixLow: u32,
  prefixHigh: u32,
  prefixBytes: u32,
): i32 {
  setResult(Result.HasInchMarks, 0);
  setResult(Result.HasEscapes, 0);
  // No decoder is using its outputs now.
  const masks = values;
  if (hasQuotes || hasReturns) markAll(start, end, masks, delimiter, quote, newline);
  else markPlainSeparators(start, end, masks, delimiter, newline);
  if (hasReturns && !markReturns(start, end, masks)) return IRREGULAR;
  if (hasQuotes && !hideQuoted(masks, end - start, hasReturns)) return IRREGULAR;
  const count = listSeparators(masks, <u32>start, <u32>end, separators);
  const rows = lineEnds;
  if (<i64>count < <i64>rows * width) return IRREGULAR;

  store<u32>(separators - 4, <u32>start - 1);
  const prefix = prefixOf(prefixLow, prefixHigh, prefixBytes);
  const mask = prefixMask(prefixBytes);
  hasOddStart = false;
  noteStart(load<u64>(start), prefix, mask);
  // The usual call is inlined with constants, which leaves a loop without tests of them.
  const isRegular =
    hasReturns || spare
      ? areRowsWhole(separators, rows, width, newline, hasReturns, spare, prefix, mask)
      : areRowsWhole(separators, rows, width, newline, false, 0, prefix, mask);
  if (!isRegular) return IRREGULAR;
  const consumed = load<u32>(separators + rows * width * 4 - 4) + 1;
  setResult(Result.Consumed, consumed);
  setResult(Result.Lines, rows + quotedLineEnds - countBytes(consumed, end, newline));
  return rows;
}
