// Zstandard's frames and blocks (RFC 8878, section 3). A compressed block is its literals, then
// sequences that each take some of those and copy some earlier output.
import { checked, copyText } from '../../../../../kernels/span.as';
import { repeat } from '../repeat.as';
import { forgetCodes, literalCount, LITERALS, readLiterals } from './literals.as';
import { bitsAt, buildStates, COUNTS, describedLog, describedSymbols, lengthInBits, readCounts, STATE_BYTES, stateAt } from './states.as';

const MAGIC: u32 = 0xfd2fb528;
const SKIPPABLE: u32 = 0x184d2a5;
const MOST_BLOCK_BYTES = 1 << 17;

// Each array has an element for the three parts of a sequence: the literals' length, the offset, and the copy's length.
const OFFSET = 1;
const SYMBOLS = memory.data<u8>([36, 32, 53]);
const MOST_LOGS = memory.data<u8>([9, 8, 9]);
const USUAL_LOGS = memory.data<u8>([6, 5, 6]);
const TABLE_BYTES = STATE_BYTES << 9;
const TABLES = memory.data(TABLE_BYTES * 3, 8);
/** Of each table's size; -1 until the frame has had one. */
const LOGS = memory.data(3);

const LITERAL_COUNTS = memory.data<i16>([4, 3, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 1, 1, 1, 2, 2, 2, 2, 2, 2, 2, 2, 2, 3, 2, 1, 1, 1, 1, 1, -1, -1, -1, -1]);
const OFFSET_COUNTS = memory.data<i16>([1, 1, 1, 1, 1, 1, 2, 2, 2, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, -1, -1, -1, -1, -1, 0, 0, 0]);
const COPY_COUNTS = memory.data<i16>([
  1, 4, 3, 2, 2, 2, 2, 2, 2, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, -1, -1, -1, -1, -1, -1, -1,
]);
/** The extra bits of the lengths' symbols, from the first that has any. */
const LITERAL_BITS = memory.data<u8>([1, 1, 1, 1, 2, 2, 3, 3, 4, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16]);
const COPY_BITS = memory.data<u8>([1, 1, 1, 1, 2, 2, 3, 3, 4, 4, 5, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16]);
/** Each symbol's least value, then its extra bits. */
const MEANINGS = memory.data(53 * 8, 4);
/** The latest three offsets. */
const RECENT = memory.data(12, 4);

function giveMeanings(table: usize, log: i32, part: i32): void {
  for (let symbol = 0, least: u32 = part === OFFSET ? 1 : part ? 3 : 0; symbol < <i32>load<u8>(SYMBOLS + part); symbol++) {
    const past = symbol - (part ? 32 : 16);
    const bits: u32 = part === OFFSET ? symbol : past < 0 ? 0 : <u32>load<u8>((part ? COPY_BITS : LITERAL_BITS) + past);
    store<u32>(MEANINGS + symbol * 8, least);
    store<u32>(MEANINGS + symbol * 8, bits, 4);
    least += 1 << bits;
  }
  for (let i = 0; i < 1 << log; i++) {
    const state = stateAt(table, i);
    state.extraBits = load<u8>(MEANINGS + state.value * 8, 4);
    state.value = load<u32>(MEANINGS + state.value * 8);
  }
}

/** The modes are the usual table, one symbol, a described table, and the last block's. Gives the bytes taken, or -1. */
function readTable(from: usize, bytes: i32, part: i32, mode: u32): i32 {
  if (mode === 3) return load<i8>(LOGS + part) < 0 ? -1 : 0;
  const table = TABLES + part * TABLE_BYTES;
  const symbols = <i32>load<u8>(SYMBOLS + part);
  const taken = mode === 2 ? readCounts(from, bytes, load<u8>(MOST_LOGS + part), symbols) : <i32>mode;
  if (taken < 0 || taken > bytes || (mode === 1 && <i32>load<u8>(from) >= symbols)) return -1;
  const log = mode === 2 ? describedLog : mode ? 0 : <i32>load<u8>(USUAL_LOGS + part);
  if (mode === 0) memory.copy(COUNTS, part === OFFSET ? OFFSET_COUNTS : part ? COPY_COUNTS : LITERAL_COUNTS, symbols * 2);
  if (mode === 1) store<u64>(table, load<u8>(from));
  else buildStates(table, log, mode ? describedSymbols : symbols);
  giveMeanings(table, log, part);
  store<i8>(LOGS + part, log);
  return taken;
}

/** Writes from `to`, in an output from `start` up to `stop`. Gives where it ended, or 0. */
function runSequences(stream: usize, bytes: i32, count: i32, start: usize, to: usize, stop: usize): usize {
  let position = lengthInBits(stream, bytes);
  let literalState = bitsAt(stream, (position -= load<u8>(LOGS)), load<u8>(LOGS));
  let offsetState = bitsAt(stream, (position -= load<u8>(LOGS, 1)), load<u8>(LOGS, 1));
  let copyState = bitsAt(stream, (position -= load<u8>(LOGS, 2)), load<u8>(LOGS, 2));
  let literal = LITERALS;
  const literalsEnd = LITERALS + literalCount;
  while (position >= 0) {
    const literals = stateAt(TABLES, literalState);
    const offset = stateAt(TABLES + TABLE_BYTES, offsetState);
    const copy = stateAt(TABLES + TABLE_BYTES * 2, copyState);
    const code = offset.value + bitsAt(stream, (position -= offset.extraBits), offset.extraBits);
    const copied = copy.value + bitsAt(stream, (position -= copy.extraBits), copy.extraBits);
    const taken = literals.value + bitsAt(stream, (position -= literals.extraBits), literals.extraBits);
    const recent = code > 3 ? 4 : code - <u32>(taken !== 0);
    const distance = recent === 4 ? code - 3 : recent === 3 ? load<u32>(RECENT) - 1 : load<u32>(RECENT + recent * 4);
    if (recent > 1) store<u32>(RECENT, load<u32>(RECENT, 4), 8);
    if (recent > 0) store<u32>(RECENT, load<u32>(RECENT), 4);
    store<u32>(RECENT, distance);
    if (taken > <u32>(literalsEnd - literal) || taken + copied > <u32>(stop - to) || distance - 1 >= <u32>(to - start) + taken) return 0;
    copyText(checked(to), literal, taken);
    literal += taken;
    repeat((to += taken), distance, copied);
    to += copied;
    if (--count === 0) return position === 0 ? appendLiterals(literal, to, stop) : 0;
    literalState = literals.next + bitsAt(stream, (position -= literals.bits), literals.bits);
    copyState = copy.next + bitsAt(stream, (position -= copy.bits), copy.bits);
    offsetState = offset.next + bitsAt(stream, (position -= offset.bits), offset.bits);
  }
  return 0;
}

function appendLiterals(literal: usize, to: usize, stop: usize): usize {
  const left = LITERALS + literalCount - literal;
  if (left > stop - to) return 0;
  memory.copy(to, literal, left);
  return to + left;
}

function inflateBlock(from: usize, bytes: i32, start: usize, to: usize, stop: usize): usize {
  let at = readLiterals(from, bytes);
  if (at < 0 || at >= bytes) return 0;
  let count = <i32>load<u8>(from + at++);
  if (count === 255) count = 0x7f00 + <i32>load<u16>(from + (at += 2) - 2);
  else if (count >= 128) count = ((count - 128) << 8) + <i32>load<u8>(from + at++);
  if (count === 0) return at === bytes ? appendLiterals(LITERALS, to, stop) : 0;
  const modes = from + at++;
  for (let part = 0; part < 3; part++) {
    const taken = at > bytes ? -1 : readTable(from + at, bytes - at, part, bitsAt(modes, 6 - part * 2, 2));
    if (taken < 0) return 0;
    at += taken;
  }
  return runSequences(from + at, bytes - at, count, start, to, stop);
}

/** False unless the frames fill the output exactly. A frame's own checksum is passed over. */
export function inflateZstd(from: usize, length: u32, to: usize, size: u32): bool {
  const end = from + length;
  const stop = to + size;
  while (from + 8 <= end) {
    if (load<u32>(checked(from)) >> 4 === SKIPPABLE) {
      if (load<u32>(from, 4) > <u32>(end - from - 8)) return false;
      from += 8 + load<u32>(from, 4);
      continue;
    }
    const flags = <u32>load<u8>(from, 4);
    const isOneSegment = (flags >> 5) & 1;
    const idBytes = (1 << (flags & 3)) >> 1;
    // Parquet has nowhere to keep a dictionary.
    if (load<u32>(from) !== MAGIC || bitsAt(from + 6 - isOneSegment, 0, idBytes * 8) !== 0) return false;
    from += 6 - isOneSegment + idBytes + (flags >> 6 ? 1 << (flags >> 6) : isOneSegment);
    forgetCodes();
    memory.fill(LOGS, 0xff, 3);
    store<u64>(RECENT, (<u64>4 << 32) | 1);
    store<u32>(RECENT, 8, 8);
    const start = to;
    for (let isLast = false; !isLast; ) {
      if (from + 3 > end) return false;
      const kind = bitsAt(checked(from), 1, 2);
      const bytes = bitsAt(from, 3, 21);
      const stored: u32 = kind === 1 ? 1 : bytes;
      isLast = bitsAt(from, 0, 1) === 1;
      from += 3;
      if (kind === 3 || bytes > <u32>MOST_BLOCK_BYTES || stored > <u32>(end - from) || (kind < 2 && bytes > <u32>(stop - to))) return false;
      if (kind === 0) memory.copy(to, from, bytes);
      if (kind === 1) memory.fill(to, load<u8>(from), bytes);
      to = kind === 2 ? inflateBlock(from, bytes, start, to, stop) : to + bytes;
      if (!to) return false;
      from += stored;
    }
    from += flags & 4;
  }
  return from === end && to === stop;
}
