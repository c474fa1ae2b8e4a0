// Snappy and LZ4 blocks. Each is literal bytes mixed with copies of earlier output, and each function
// gives false unless its input fills the output exactly.
import { checked, copyText } from '../../../../kernels/span.as';
import { repeat } from './repeat.as';

/** `from` is past the block's stated size. */
export function inflateSnappy(from: usize, length: u32, start: usize, size: u32): bool {
  const end = from + length;
  const stop = start + size;
  let to = start;
  while (from < end) {
    const tag = <u32>load<u8>(checked(from));
    const next = load<u32>(from, 1);
    const kind = tag & 3;
    let count = (tag >> 2) + 1;
    if (kind === 0) {
      from++;
      if (count > 60) {
        const bytes = count - 60;
        count = (next & (u32.MAX_VALUE >> (32 - bytes * 8))) + 1;
        from += bytes;
        if (from > end || count === 0) return false;
      }
      if (count > <u32>(end - from) || count > <u32>(stop - to)) return false;
      copyText(checked(to), from, count);
      from += count;
    } else {
      let distance = select(((tag >> 5) << 8) | (next & 0xff), next & 0xffff, kind === 1);
      count = select(((tag >> 2) & 7) + 4, count, kind === 1);
      from += kind + 1;
      if (kind === 3) {
        distance = next;
        from++;
      }
      if (distance - 1 >= <u32>(to - start) || count > <u32>(stop - to)) return false;
      if (count <= 16 && distance >= count) v128.store(checked(to), v128.load(to - distance));
      else repeat(to, distance, count);
    }
    to += count;
  }
  return from === end && to === stop;
}

export function inflateLz4(from: usize, length: u32, start: usize, size: u32): bool {
  const end = from + length;
  const stop = start + size;
  let to = start;
  while (from < end) {
    const token = <u32>load<u8>(checked(from++));
    let literals = token >> 4;
    for (let goesOn = literals === 15; goesOn; goesOn = load<u8>(from++) === 255) {
      if (from >= end || literals > size) return false;
      literals += load<u8>(from);
    }
    if (literals > <u32>(end - from) || literals > <u32>(stop - to)) return false;
    copyText(to, from, literals);
    to += literals;
    from += literals;
    if (from === end) break;
    const distance = <u32>load<u16>(from);
    from += 2;
    let count = (token & 15) + 4;
    for (let goesOn = count === 19; goesOn; goesOn = load<u8>(from++) === 255) {
      if (from >= end || count > size) return false;
      count += load<u8>(from);
    }
    if (distance - 1 >= <u32>(to - start) || count > <u32>(stop - to)) return false;
    repeat(checked(to), distance, count);
    to += count;
  }
  return from === end && to === stop;
}
