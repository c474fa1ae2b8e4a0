// A block's literal bytes: as they are, as one run, or in Huffman codes (RFC 8878, sections 3.1.1.3.1 and 4.2).
import { bitsAt, buildStates, describedLog, describedSymbols, lengthInBits, readCounts, STATE_BYTES, stateAt } from './states.as';

const MOST_LITERALS = 1 << 17;
const LONGEST_CODE = 11;
const WEIGHTS_LOG = 6;

/** With room for a vector past its end. */
export const LITERALS = memory.data(MOST_LITERALS + 32, 16);
/** For each value of `codeBits` bits: the byte whose code starts it, then that code's length. */
const CODES = memory.data(2 << LONGEST_CODE, 2);
const WEIGHTS = memory.data(260);
const WEIGHT_STATES = memory.data(STATE_BYTES << WEIGHTS_LOG, 8);

export let literalCount: i32 = 0;
/** 0 until the frame has had a table. */
let codeBits: i32 = 0;

export function forgetCodes(): void {
  codeBits = 0;
}

/** Two states take turns. Gives how many weights there are, or -1. */
function readCodedWeights(from: usize, bytes: i32): i32 {
  const taken = readCounts(from, bytes, WEIGHTS_LOG, LONGEST_CODE + 2);
  if (taken < 0) return -1;
  const log = describedLog;
  buildStates(WEIGHT_STATES, log, describedSymbols);
  const stream = from + taken;
  let position = lengthInBits(stream, bytes - taken) - log * 2;
  if (position < 0) return -1;
  let state = stateAt(WEIGHT_STATES, bitsAt(stream, position + log, log));
  let other = stateAt(WEIGHT_STATES, bitsAt(stream, position, log));
  for (let count = 0; count < 254; count++) {
    store<u8>(WEIGHTS + count, state.value);
    store<u8>(WEIGHTS + count + 1, other.value);
    if ((position -= state.bits) < 0) return count + 2;
    const next = stateAt(WEIGHT_STATES, state.next + bitsAt(stream, position, state.bits));
    state = other;
    other = next;
  }
  return -1;
}

/** Gives how many bytes the description took, or -1. */
function readCodes(from: usize, bytes: i32): i32 {
  const head = <i32>load<u8>(from);
  const taken = 1 + (head < 128 ? head : (head - 126) >> 1);
  if (taken > bytes) return -1;
  const count = head < 128 ? readCodedWeights(from + 1, head) : head - 127;
  for (let i = 0; head >= 128 && i < count; i++) store<u8>(WEIGHTS + i, (<i32>load<u8>(from + 1 + (i >> 1)) >> (i & 1 ? 0 : 4)) & 15);
  let total = 0;
  for (let i = 0; i < count; i++) total += (1 << <i32>load<u8>(WEIGHTS + i)) >> 1;
  const bits = 32 - clz(total);
  const rest = (1 << bits) - total;
  if (total === 0 || bits > LONGEST_CODE || rest & (rest - 1)) return -1;
  store<u8>(WEIGHTS + count, 32 - clz(rest));
  for (let weight = 1, at = 0; weight <= bits; weight++) {
    for (let byte = 0; byte <= count; byte++) {
      if (<i32>load<u8>(WEIGHTS + byte) !== weight) continue;
      for (const end = at + (1 << (weight - 1)); at < end; at++) store<u16>(CODES + at * 2, byte | ((bits + 1 - weight) << 8));
    }
  }
  codeBits = bits;
  return taken;
}

/** `position` is that of the lowest bit looked at. Gives the next one. */
// @ts-expect-error: a decorator of AssemblyScript
@inline
function decodeOne(stream: usize, position: i32, mask: u32, to: usize): i32 {
  const code = <i32>load<u16>(((load<u32>(stream + (position >> 3)) >> (position & 7)) & mask) * 2, CODES);
  store<u8>(to, code);
  return position - (code >> 8);
}

/** The rest of a stream, which has to end just there. */
function decodeRest(stream: usize, position: i32, to: usize, count: i32): bool {
  for (let i = 0; i < count; i++) position = decodeOne(stream, position, (1 << codeBits) - 1, to + i);
  return position + codeBits === 0;
}

/** Side by side, since each code waits for the one before it. */
function decodeFour(from: usize, bytes: i32, count: i32): bool {
  const first = from + 6;
  const second = first + load<u16>(from);
  const third = second + load<u16>(from, 2);
  const fourth = third + load<u16>(from, 4);
  const share = (count + 3) >> 2;
  const least = count - share * 3;
  if (fourth >= from + bytes || least < 0) return false;
  const mask = (1 << codeBits) - 1;
  let a = lengthInBits(first, <i32>(second - first)) - codeBits;
  let b = lengthInBits(second, <i32>(third - second)) - codeBits;
  let c = lengthInBits(third, <i32>(fourth - third)) - codeBits;
  let d = lengthInBits(fourth, <i32>(from + bytes - fourth)) - codeBits;
  const to = LITERALS + least;
  for (let at = LITERALS; at < to; at++) {
    a = decodeOne(first, a, mask, at);
    b = decodeOne(second, b, mask, at + share);
    c = decodeOne(third, c, mask, at + share * 2);
    d = decodeOne(fourth, d, mask, at + share * 3);
  }
  const rest = share - least;
  return decodeRest(first, a, to, rest) && decodeRest(second, b, to + share, rest) && decodeRest(third, c, to + share * 2, rest) && d + codeBits === 0;
}

/** Fills `LITERALS`, and gives how many of the block's bytes that took, or -1. */
export function readLiterals(from: usize, bytes: i32): i32 {
  const kind = bitsAt(from, 0, 2);
  const format = <i32>bitsAt(from, 2, 2);
  if (kind < 2) {
    const head = format & 1 ? 2 + (format >> 1) : 1;
    const count = (literalCount = format & 1 ? bitsAt(from, 4, head * 8 - 4) : bitsAt(from, 3, 5));
    const taken = head + (kind ? 1 : count);
    if (count > MOST_LITERALS || taken > bytes) return -1;
    if (kind) memory.fill(LITERALS, load<u8>(from + head), count);
    else memory.copy(LITERALS, from + head, count);
    return taken;
  }
  const width = max(format, 1) * 4 + 6;
  const head = (width + 2) >> 2;
  const count = (literalCount = bitsAt(from, 4, width));
  const end = head + <i32>bitsAt(from, 4 + width, width);
  if (count > MOST_LITERALS || end > bytes) return -1;
  const described = kind === 2 ? readCodes(from + head, end - head) : 0;
  if (described < 0 || codeBits === 0) return -1;
  const stream = from + head + described;
  const size = end - head - described;
  return (format ? decodeFour(stream, size, count) : decodeRest(stream, lengthInBits(stream, size) - codeBits, LITERALS, count)) ? end : -1;
}
