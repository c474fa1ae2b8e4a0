// Integers packed from the lowest bit of each byte: in runs, and as blocks of differences.
import { loadLanes, storeLanes } from '../../../../kernels/lanes.as';
import { checked, Ints, Longs } from '../../../../kernels/span.as';

let cursor: usize = 0;

/** Leaves the cursor past `end` if the number does not stop before it. */
function varint(end: usize): u64 {
  let value: u64 = 0;
  for (let shift: u64 = 0; cursor < end && shift < 64; shift += 7) {
    const byte = <u64>load<u8>(checked(cursor++));
    value |= (byte & 127) << shift;
    if (byte < 128) return value;
  }
  cursor = end + 1;
  return 0;
}

function zigzag(end: usize): i64 {
  const value = varint(end);
  return <i64>(value >> 1) ^ -(<i64>(value & 1));
}

/** Writes whole groups of eight, which take `width` bytes each. */
function unpack(from: usize, width: u32, count: i32, to: Ints): void {
  const mask = (<u64>1 << width) - 1;
  const step = <u64>width;
  if (width <= 14) {
    const half = (width * 4) >> 3;
    const rest = <u64>((width * 4) & 7);
    for (let i = 0; i < count; i += 8, from += width) {
      const first = load<u64>(checked(from));
      const second = load<u64>(from + half) >> rest;
      const out = to.from(i);
      out[0] = <i32>(first & mask);
      out[1] = <i32>((first >> step) & mask);
      out[2] = <i32>((first >> (step * 2)) & mask);
      out[3] = <i32>((first >> (step * 3)) & mask);
      out[4] = <i32>(second & mask);
      out[5] = <i32>((second >> step) & mask);
      out[6] = <i32>((second >> (step * 2)) & mask);
      out[7] = <i32>((second >> (step * 3)) & mask);
    }
    return;
  }
  for (let i = 0, bit: u64 = 0; i < count; i++, bit += step) to[i] = <i32>((load<u64>(checked(from + <usize>(bit >> 3))) >> (bit & 7)) & mask);
}

/** Runs of one value, mixed with packed ones. `width` is from 1 to 32. False if the bytes end too soon. */
export function readRuns(from: usize, length: u32, width: u32, count: i32, values: Ints): bool {
  const end = from + length;
  cursor = from;
  for (let done = 0; done < count; ) {
    const head = varint(end);
    if (cursor > end) return false;
    const isPacked = (head & 1) !== 0;
    const stated = min<u64>(head >> 1, <u64>count);
    const taken = <i32>min<u64>(isPacked ? stated * 8 : stated, <u64>(count - done));
    const bytes = ((isPacked ? <u64>taken : 1) * width + 7) >> 3;
    if (bytes > <u64>(end - cursor)) return false;
    if (isPacked) unpack(cursor, width, taken, values.from(done));
    else {
      const lanes = i32x4.splat(load<u32>(cursor) & (u32.MAX_VALUE >> (32 - <u32>bytes * 8)));
      for (let i = 0; i < taken; i += 4) storeLanes(values, done + i, lanes);
    }
    cursor += <usize>bytes;
    done += taken;
  }
  return true;
}

/** Taken as unsigned. */
export function greatestWord(values: Ints, count: i32): u32 {
  let lanes = i32x4.splat(0);
  let row = 0;
  for (; row + 4 <= count; row += 4) lanes = i32x4.max_u(lanes, loadLanes(values, row));
  lanes = i32x4.max_u(lanes, v128.shuffle<i32>(lanes, lanes, 2, 3, 0, 1));
  let most = max<u32>(i32x4.extract_lane(lanes, 0), i32x4.extract_lane(lanes, 1));
  for (; row < count; row++) most = max<u32>(most, values[row]);
  return most;
}

/** Differences in packed blocks; sums wrap around. Gives how many bytes they took, or -1 if they are corrupt. */
export function readDeltas(from: usize, length: u32, count: i32, values: Longs): i32 {
  const end = from + length;
  cursor = from;
  const blockSize = varint(end);
  const parts = varint(end);
  const total = varint(end);
  let value = zigzag(end);
  if (cursor > end || total !== <u64>count || parts === 0 || blockSize === 0 || blockSize > <u64>u32.MAX_VALUE) return -1;
  if (parts > blockSize || blockSize % (parts * 8) !== 0) return -1;
  const size = blockSize / parts;
  values[0] = value;
  for (let done = 1; done < count; ) {
    const least = zigzag(end);
    if (cursor > end || parts > <u64>(end - cursor)) return -1;
    const widths = cursor;
    cursor += <usize>parts;
    for (let part: usize = 0; part < <usize>parts && done < count; part++) {
      const width = <u64>load<u8>(widths + part);
      const taken = min<u64>(size, <u64>(count - done));
      if (width > 64 || (taken * width + 7) >> 3 > <u64>(end - cursor)) return -1;
      const mask = width === 64 ? u64.MAX_VALUE : (<u64>1 << width) - 1;
      const start = cursor;
      for (let bit: u64 = 0, stop = done + <i32>taken; done < stop; done++, bit += width) {
        const at = checked(start + <usize>(bit >> 3));
        const ninth = (<u64>load<u8>(at, 8) << 56) << (8 - (bit & 7));
        value += least + <i64>(((load<u64>(at) >> (bit & 7)) | ninth) & mask);
        values[done] = value;
      }
      cursor += <usize>min<u64>((size * width) >> 3, <u64>(end - cursor));
    }
  }
  return <i32>(cursor - from);
}
