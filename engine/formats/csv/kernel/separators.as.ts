// Turns a block's separators from bits, one for each byte, into addresses.

/** Entry `m` lists the lowest eight bits that are set in `m`, a byte each. Real text uses few entries. */
const SET_BITS = memory.data(8 << 16, 64);

/** Separators per 16 bytes in the last block, which says how many to store without asking. */
let density: f64 = 0;

for (let bits: u32 = 1; bits < 1 << 16; bits++) {
  store<u64>(bits * 8, (load<u64>((bits & (bits - 1)) * 8, SET_BITS) << 8) | ctz(bits), SET_BITS);
}

/** Storing more than needed and advancing by the true count spares a branch per separator. */
// @ts-expect-error: a decorator of AssemblyScript
@inline
function listSixteen(bits: u32, bases: v128, out: usize, isDense: bool): usize {
  const lanes = v128.load8x8_u(bits * 8, SET_BITS);
  const count = popcnt(bits);
  v128.store(out, i32x4.add(i32x4.extend_low_i16x8_u(lanes), bases));
  if (isDense || count > 4) {
    v128.store(out, i32x4.add(i32x4.extend_high_i16x8_u(lanes), bases), 16);
    if (count > 8) {
      for (let to = out; bits; bits &= bits - 1, to += 4) store<u32>(to, i32x4.extract_lane(bases, 0) + ctz(bits));
    }
  }
  return out + count * 4;
}

// @ts-expect-error: a decorator of AssemblyScript
@inline
function listAll(masks: usize, start: u32, end: u32, out: usize, isDense: bool): usize {
  const step = i32x4.splat(16);
  let bases = i32x4.splat(start);
  for (const stop = masks + (end - start + 63) / 64 * 8; masks < stop; masks += 8) {
    out = listSixteen(load<u16>(masks), bases, out, isDense);
    out = listSixteen(load<u16>(masks, 2), (bases = i32x4.add(bases, step)), out, isDense);
    out = listSixteen(load<u16>(masks, 4), (bases = i32x4.add(bases, step)), out, isDense);
    out = listSixteen(load<u16>(masks, 6), (bases = i32x4.add(bases, step)), out, isDense);
    bases = i32x4.add(bases, step);
  }
  return out;
}

/** Stores the address of each byte from `start` on whose bit is set in `masks`, and counts them. */
export function listSeparators(masks: usize, start: u32, end: u32, separators: usize): u32 {
  const out = density > 2.3 ? listAll(masks, start, end, separators, true) : listAll(masks, start, end, separators, false);
  density = (<f64>(out - separators) * 4) / <f64>(end - start);
  return <u32>(out - separators) / 4;
}
