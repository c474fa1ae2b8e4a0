// The least or greatest text of each group. A new best is appended to `bytes`, and the old one is left behind.
import { Bytes, copyText, Ints, recordAt } from '../../kernels/span.as';

@unmanaged
class Best {
  start: i32;
  /** The length plus one; 0 while the group has no text. */
  size: i32;
}

@unmanaged
class BestTexts {
  bests: usize;
  bytes: usize;
  used: i32;
  capacity: i32;
}

/** Negative if `a` sorts first, and 0 if they are the same. */
// @ts-expect-error: a decorator of AssemblyScript
@inline
function orderOf(a: usize, aLength: i32, b: usize, bLength: i32): i32 {
  const shared = min(aLength, bLength);
  let at = 0;
  for (let block = 0; at === block && at < shared; block += 16)
    at += ctz(i8x16.bitmask(i8x16.ne(v128.load(a + block), v128.load(b + block))) | 0x10000);
  return select(<i32>load<u8>(a + at) - <i32>load<u8>(b + at), aLength - bLength, at < shared);
}

/** `sign` is 1 for the least. Stops at the first new best that is longer than `longest` or than the room, and gives its row. */
export function keepBestTexts(table: BestTexts, sign: i32, longest: i32, groups: Ints, codes: Ints, text: usize, offsets: Ints, start: i32, rows: i32): i32 {
  for (let row = start; row < rows; row++) {
    if (groups[row] < 0) continue;
    const best = recordAt<Best>(table.bests, groups[row]);
    const from = offsets[codes[row]];
    const length = offsets[codes[row] + 1] - from;
    if (best.size !== 0 && orderOf(text + from, length, table.bytes + best.start, best.size - 1) * sign >= 0) continue;
    if (length > min(longest, table.capacity - table.used)) return row;
    copyText(table.bytes + table.used, text + from, length);
    best.start = table.used;
    best.size = length + 1;
    table.used += length;
  }
  return rows;
}

/** Moves the bests to `to`, end to end, and writes a dictionary's offsets and which groups have none. */
export function packBestTexts(table: BestTexts, count: i32, to: usize, offsets: Ints, nulls: Bytes): void {
  let used = 0;
  offsets[0] = 0;
  for (let group = 0; group < count; group++) {
    const best = recordAt<Best>(table.bests, group);
    const length = max(best.size - 1, 0);
    copyText(to + used, table.bytes + best.start, length);
    best.start = used;
    offsets[group + 1] = used += length;
    nulls[group] = <u8>(best.size === 0);
  }
  table.bytes = to;
  table.used = used;
}
