import { isFormula } from './host.as';
import { Dialect } from './shared.as';

export const QUOTE: u8 = 0x22;
export const COMMA: u8 = 0x2c;
export const TAB: u8 = 0x09;
export const NEWLINE: u8 = 0x0a;
const RETURN: u8 = 0x0d;
const SPACE: u8 = 0x20;
const APOSTROPHE: u8 = 0x27;
const BACKSLASH: u8 = 0x5c;

export function put(at: usize, byte: u8): usize {
  store<u8>(at, byte);
  return at + 1;
}

/** Copies text by vectors, and says whether it is free of control characters, quotes and `also`. */
function copyIfPlain(at: usize, start: usize, end: usize, also: u8): bool {
  let from = start;
  do {
    const bytes = v128.load(from);
    v128.store(at + (from - start), bytes);
    const marks = v128.or(i8x16.eq(bytes, i8x16.splat(QUOTE)), i8x16.eq(bytes, i8x16.splat(also)));
    const special = i8x16.bitmask(v128.or(marks, i8x16.lt_u(bytes, i8x16.splat(SPACE))));
    if (special !== 0) return from + <usize>ctz(special) >= end;
    from += 16;
  } while (from < end);
  return true;
}

/** White space, one of + - = @, or 0xef, which begins the full-width forms of those signs. */
export function mayStartFormula(byte: u8): bool {
  return bool(
    i32(byte <= SPACE) | i32(byte === 0x2b) | i32(byte === 0x2d) | i32(byte === 0x3d) | i32(byte === 0x40) | i32(byte === 0xef),
  );
}

function needsQuotes(start: usize, end: usize): bool {
  for (let from = start; from < end; from++) {
    const byte = load<u8>(from);
    if (byte === COMMA || byte === QUOTE || byte === NEWLINE || byte === RETURN) return true;
  }
  return start === end;
}

function writeCsv(at: usize, start: usize, end: usize, guardsFormulas: bool): usize {
  const isGuarded = guardsFormulas && mayStartFormula(load<u8>(start)) && isFormula(start, end);
  if (!isGuarded && start < end && copyIfPlain(at, start, end, COMMA)) return at + (end - start);
  const isQuoted = needsQuotes(start, end);
  if (isQuoted) at = put(at, QUOTE);
  if (isGuarded) at = put(at, APOSTROPHE);
  for (let from = start; from < end; from++) {
    const byte = load<u8>(from);
    store<u8>(at, byte);
    store<u8>(at, byte, 1);
    at += byte === QUOTE ? 2 : 1;
  }
  return isQuoted ? put(at, QUOTE) : at;
}

/** The letter or sign that follows a backslash in place of the byte, or 0. */
function shortEscape(byte: u8, isJson: bool): u8 {
  if (byte === TAB) return 0x74;
  if (byte === NEWLINE) return 0x6e;
  if (byte === RETURN) return 0x72;
  return byte === BACKSLASH || (isJson && byte === QUOTE) ? byte : 0;
}

/** A backslash, `u00` and two hexadecimal digits. */
function writeControl(at: usize, byte: u8): usize {
  const low = byte & 15;
  store<u32>(at, 0x3030755c);
  return put(put(at + 4, 0x30 + (byte >> 4)), low < 10 ? 0x30 + low : 0x57 + low);
}

function writeEscaped(at: usize, start: usize, end: usize, isJson: bool): usize {
  if (copyIfPlain(at, start, end, BACKSLASH)) return at + (end - start);
  for (let from = start; from < end; from++) {
    const byte = load<u8>(from);
    const escape = shortEscape(byte, isJson);
    if (escape !== 0) at = put(put(at, BACKSLASH), escape);
    else at = isJson && byte < SPACE ? writeControl(at, byte) : put(at, byte);
  }
  return at;
}

export function writeText(at: usize, start: usize, end: usize, dialect: Dialect): usize {
  if (dialect <= Dialect.RawCsv) return writeCsv(at, start, end, dialect === Dialect.Csv);
  if (dialect === Dialect.Tabs) return writeEscaped(at, start, end, false);
  return put(writeEscaped(put(at, QUOTE), start, end, true), QUOTE);
}
