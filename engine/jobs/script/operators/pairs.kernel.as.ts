// Loops over the JSON of a script's keys and values, as `JSON.stringify` writes it.
import { Bytes, copyText, Ints } from '../../../kernels/span.as';

const QUOTE = 0x22;
const COMMA = 0x2c;
const OPENING = 0x5b;
const BACKSLASH = 0x5c;
const CLOSING = 0x5d;
/** The one bit in which a brace differs from its bracket. */
const BRACE = 0x20;
/** What harness/sort-key.ts starts text with. */
const TEXT_KIND = 0x35;

@unmanaged
class Texts {
  codes: Ints;
  offsets: Ints;
  bytes: usize;

  startOf(row: i32): usize {
    return this.bytes + this.offsets[this.codes[row]];
  }

  lengthOf(row: i32): i32 {
    return this.offsets[this.codes[row] + 1] - this.offsets[this.codes[row]];
  }

  repeats(row: i32): bool {
    if (this.codes[row] === this.codes[row - 1]) return true;
    const length = this.lengthOf(row);
    if (length !== this.lengthOf(row - 1)) return false;
    return memory.compare(this.startOf(row), this.startOf(row - 1), length) === 0;
  }

  /** Writes a row and a comma, and gives their end. */
  write(row: i32, to: usize): usize {
    const length = this.lengthOf(row);
    copyText(to, this.startOf(row), length);
    store<u8>(to + length, COMMA);
    return to + length + 1;
  }
}

/** Lays the items of a JSON array that has some end to end, in place, and gives how many there are. */
export function splitItems(json: Bytes, length: i32, offsets: Ints): i32 {
  let count = 0;
  let to = 0;
  let depth = 0;
  offsets[0] = 0;
  for (let at = 1; at < length - 1;) {
    let byte: i32 = json[at++];
    if (byte === COMMA && depth === 0) {
      offsets[++count] = to;
      continue;
    }
    json[to++] = <u8>byte;
    depth += <i32>((byte & ~BRACE) === OPENING) - <i32>((byte & ~BRACE) === CLOSING);
    if (byte !== QUOTE) continue;
    do {
      byte = json[at++];
      json[to++] = <u8>byte;
      if (byte === BACKSLASH) json[to++] = json[at++];
    } while (byte !== QUOTE);
  }
  offsets[++count] = to;
  return count;
}

/** Lists the entries that are not JSON text, and counts them. */
export function listOtherKeys(bytes: Bytes, offsets: Ints, count: i32, listed: Ints): i32 {
  let others = 0;
  for (let i = 0; i < count; i++) if (bytes[offsets[i]] !== QUOTE) listed[others++] = i;
  return others;
}

/** The character that a backslash and this letter stand for: b, f, n, r, t, or else itself. */
function escaped(letter: i32): i32 {
  if (letter === 0x62) return 8;
  if (letter === 0x66) return 12;
  if (letter === 0x6e) return 10;
  if (letter === 0x72) return 13;
  return letter === 0x74 ? 9 : letter;
}

/** Writes what is between the quotes as UTF-8, and gives its end. */
function unescape(json: Bytes, start: i32, end: i32, out: Bytes, to: i32): i32 {
  for (let at = start + 1; at < end - 1;) {
    let code: i32 = json[at++];
    if (code === BACKSLASH && json[at] !== 0x75) code = escaped(json[at++]);
    else if (code === BACKSLASH) {
      // \uXXXX, which is only written for a control character or a lone surrogate.
      code = 0;
      for (let i = 1; i <= 4; i++) code = code * 16 + (json[at + i] & 15) + (json[at + i] >> 6) * 9;
      at += 5;
    }
    if (code > 0xff) {
      out[to++] = <u8>(0xe0 | (code >> 12));
      out[to++] = <u8>(0x80 | ((code >> 6) & 63));
      code = 0x80 | (code & 63);
    }
    out[to++] = <u8>code;
  }
  return to;
}

/** Bytes that sort as each key does. Those of keys that are not text are given, in `others`. */
export function writeSortKeys(
  bytes: Bytes,
  offsets: Ints,
  count: i32,
  others: usize,
  otherOffsets: Ints,
  out: Bytes,
  outOffsets: Ints,
): i32 {
  let to = 0;
  outOffsets[0] = 0;
  for (let i = 0, other = 0; i < count; i++) {
    if (bytes[offsets[i]] === QUOTE) {
      out[to] = <u8>TEXT_KIND;
      to = unescape(bytes, offsets[i], offsets[i + 1], out, to + 1);
    } else {
      const start = otherOffsets[other++];
      copyText(changetype<usize>(out) + to, others + start, otherOffsets[other] - start);
      to += otherOffsets[other] - start;
    }
    outOffsets[i + 1] = to;
  }
  return to;
}

/**
 * Writes sorted pairs from `row` on as `[key,[values],…]`, until either limit is reached. Gives the
 * next row, and leaves the text's length in `written`.
 */
export function writeRuns(
  keys: Texts,
  values: Texts,
  row: i32,
  rows: i32,
  mostKeys: i32,
  mostBytes: i32,
  out: usize,
  written: Ints,
): i32 {
  const full = out + mostBytes;
  let to = out;
  store<u8>(to++, OPENING);
  do {
    to = keys.write(row, to);
    store<u8>(to++, OPENING);
    do to = values.write(row++, to);
    while (row < rows && to < full && keys.repeats(row));
    store<u8>(to - 1, CLOSING);
    store<u8>(to++, COMMA);
  } while (row < rows && to < full && --mostKeys > 0);
  store<u8>(to - 1, CLOSING);
  written[0] = <i32>(to - out);
  return row;
}
