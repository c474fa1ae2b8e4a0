// Zstandard's finite state entropy tables, and the bit streams that drive them (RFC 8878, section 4.1).
// A stream is read from its end, and its position is how many bits are left.

/** One state of a table. */
@unmanaged
export class State {
  /** Its symbol; or for a length or an offset, the least value, which `extraBits` more bits add to. */
  value: u32;
  /** The next state is `next` plus so many `bits`. */
  next: u16;
  bits: u8;
  extraBits: u8;
}

export const STATE_BYTES = 8;
const MOST_SYMBOLS = 256;
/** How many states each symbol has, where -1 stands for less than one. */
export const COUNTS = memory.data(MOST_SYMBOLS * 2, 2);
const TAKEN = memory.data(MOST_SYMBOLS * 2, 2);

/** Of the latest description: the table's size as a power of two, and how many symbols have a count. */
export let describedLog: i32 = 0;
export let describedSymbols: i32 = 0;

// @ts-expect-error: a decorator of AssemblyScript
@inline
export function stateAt(table: usize, index: u32): State {
  return changetype<State>(table + index * STATE_BYTES);
}

/** Up to 32 bits. A corrupt stream may ask for some before its start, which lie in the heap all the same. */
// @ts-expect-error: a decorator of AssemblyScript
@inline
export function bitsAt(stream: usize, position: i32, count: u32): u32 {
  return <u32>((load<u64>(stream + (position >> 3)) >> <u64>(position & 7)) & ((<u64>1 << count) - 1));
}

/** The bits of a stream before its closing 1; negative if it has none. */
export function lengthInBits(stream: usize, bytes: i32): i32 {
  const last = bytes > 0 ? <i32>load<u8>(stream + bytes - 1) : 0;
  return last ? bytes * 8 + 23 - clz(last) : -1;
}

/** Reads `COUNTS`, and gives how many bytes they took, or -1. */
export function readCounts(from: usize, bytes: i32, mostLog: i32, mostSymbols: i32): i32 {
  const log = (load<u8>(from) & 15) + 5;
  if (log > <u8>mostLog) return -1;
  let position = 4;
  let symbols = 0;
  for (let left: i32 = 1 << log; left > 0; ) {
    if (symbols >= mostSymbols || position > bytes * 8) return -1;
    const width = 32 - clz(left + 1);
    const lower = (1 << (width - 1)) - 1;
    const spare = (1 << width) - 2 - left;
    let value = <i32>bitsAt(from, position, width);
    const isShort = (value & lower) < spare;
    value = isShort ? value & lower : value > lower ? value - spare : value;
    position += width - <i32>isShort;
    left -= abs(value - 1);
    store<i16>(COUNTS + symbols++ * 2, value - 1);
    for (let zeros = 3; value === 1 && zeros === 3; position += 2) {
      zeros = bitsAt(from, position, 2);
      if (symbols + zeros > mostSymbols || position > bytes * 8) return -1;
      for (let i = 0; i < zeros; i++) store<i16>(COUNTS + symbols++ * 2, 0);
    }
  }
  describedLog = log;
  describedSymbols = symbols;
  return position <= bytes * 8 ? (position + 7) >> 3 : -1;
}

/** From `COUNTS`, which fill the table exactly. */
export function buildStates(table: usize, log: i32, symbols: i32): void {
  const size = 1 << log;
  let free = size;
  for (let symbol = 0; symbol < symbols; symbol++) {
    const count = <i32>load<i16>(COUNTS + symbol * 2);
    if (count < 0) stateAt(table, --free).value = symbol;
    store<u16>(TAKEN + symbol * 2, abs(count));
  }
  for (let symbol = 0, at = 0; symbol < symbols; symbol++) {
    for (let left = <i32>load<i16>(COUNTS + symbol * 2); left > 0; left--) {
      stateAt(table, at).value = symbol;
      do at = (at + (size >> 1) + (size >> 3) + 3) & (size - 1);
      while (at >= free);
    }
  }
  for (let i = 0; i < size; i++) {
    const state = stateAt(table, i);
    const rank = <i32>load<u16>(TAKEN + state.value * 2);
    store<u16>(TAKEN + state.value * 2, rank + 1);
    const bits = log - 31 + clz(rank);
    state.bits = <u8>bits;
    state.next = <u16>((rank << bits) - size);
  }
}
