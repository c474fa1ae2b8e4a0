import { Bytes, checked, Ints, Longs } from '../../../kernels/span.as';
import { Shift } from './shared.as';

/** With `isNarrow`, a value that fits in 32 bits is shifted within them. Counts wrap at the width. */
export function shiftLongs(values: Longs, counts: Longs, shift: i32, isNarrow: bool, rows: i32, results: Longs): void {
  for (let row = 0; row < rows; row++) {
    const value = values[row];
    const count = counts[row];
    if (isNarrow && value === <i64>(<i32>value)) {
      const word = <i32>value;
      results[row] = shift === Shift.Left ? word << <i32>count : shift === Shift.Right ? word >> <i32>count : word >>> <i32>count;
    } else {
      results[row] = shift === Shift.Left ? value << count : shift === Shift.Right ? value >> count : value >>> count;
    }
  }
}

const P1: u64 = 0x9e3779b185ebca87;
const P2: u64 = 0xc2b2ae3d27d4eb4f;
const P3: u64 = 0x165667b19e3779f9;
const P4: u64 = 0x85ebca77c2b2ae63;
const P5: u64 = 0x27d4eb2f165667c5;

function round(sum: u64, lane: u64): u64 {
  return rotl<u64>(sum + lane * P2, 31) * P1;
}

function joined(hash: u64, sum: u64): u64 {
  return (hash ^ round(0, sum)) * P1 + P4;
}

function xxhash64(start: usize, end: usize, seed: u64): u64 {
  let at = start;
  let hash = seed + P5;
  if (at + 32 <= end) {
    let a = seed + P1 + P2;
    let b = seed + P2;
    let c = seed;
    let d = seed - P1;
    for (; at + 32 <= end; at += 32) {
      a = round(a, load<u64>(checked(at)));
      b = round(b, load<u64>(at, 8));
      c = round(c, load<u64>(at, 16));
      d = round(d, load<u64>(at, 24));
    }
    hash = rotl<u64>(a, 1) + rotl<u64>(b, 7) + rotl<u64>(c, 12) + rotl<u64>(d, 18);
    hash = joined(joined(joined(joined(hash, a), b), c), d);
  }
  hash += <u64>(end - start);
  for (; at + 8 <= end; at += 8) hash = rotl<u64>(hash ^ round(0, load<u64>(checked(at))), 27) * P1 + P4;
  for (; at + 4 <= end; at += 4) hash = rotl<u64>(hash ^ (<u64>load<u32>(checked(at)) * P1), 23) * P2 + P3;
  for (; at < end; at++) hash = rotl<u64>(hash ^ (<u64>load<u8>(checked(at)) * P5), 11) * P1;
  hash = (hash ^ (hash >> 33)) * P2;
  hash = (hash ^ (hash >> 29)) * P3;
  return hash ^ (hash >> 32);
}

/** Takes the XXH64 of each piece of `bytes` in turn, seeded with the hash of its row, which it replaces. */
export function xxhashPieces(bytes: Bytes, starts: Ints, ends: Ints, rows: Ints, count: i32, hashes: Longs): void {
  const base = changetype<usize>(bytes);
  for (let i = 0; i < count; i++) {
    hashes[rows[i]] = <i64>xxhash64(base + <usize>starts[i], base + <usize>ends[i], <u64>hashes[rows[i]]);
  }
}
