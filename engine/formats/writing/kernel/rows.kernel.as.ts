// Writes columns as rows of CSV, JSON or tab-separated text.
import { fillCells, joinCells, word } from './cells.as';
import { writeDate, writeTimestamp } from './dates.as';
import { writeLong, writeNumber } from './numbers.as';
import { CELL_BYTES, CELL_LENGTH, Dialect, Kind, STRIP_CELLS, Word } from './shared.as';
import { COMMA, NEWLINE, put, QUOTE, TAB, writeText } from './text.as';

export { joinRows } from './joined.as';

/** No value but text takes more, with what stands around it and what a writer may overwrite. */
const VALUE_BYTES: usize = 64;
/** The most bytes that one byte of text can become. */
const TEXT_GROWTH: u64 = 6;

// Little-endian words of ASCII.
const NULL: u32 = 0x6c6c756e;
const TRUE: u64 = 0x65757274;
const FALSE: u64 = 0x65736c6166;

const OPEN_BRACKET: u8 = 0x5b;
const CLOSE_BRACKET: u8 = 0x5d;
const MAX_SAFE_INTEGER: i64 = 9007199254740991;

let written: usize = 0;

/** The bytes that the last `writeRows` wrote. */
export function bytesWritten(): usize {
  return written;
}

/** A blank line would be skipped by those who read CSV, so a value that is alone gets quotes. */
function writeMissing(at: usize, dialect: Dialect, isAlone: bool): usize {
  if (dialect <= Dialect.RawCsv) return isAlone ? put(put(at, QUOTE), QUOTE) : at;
  store<u32>(at, NULL);
  return dialect === Dialect.Tabs ? at : at + 4;
}

/** JSON has dates, NaN, infinities and integers past 2^53 as strings. */
function isStringInJson(kind: Kind, address: usize): bool {
  if (kind === Kind.Number) return !isFinite(load<f64>(address));
  return kind !== Kind.Long || load<i64>(address) > MAX_SAFE_INTEGER || load<i64>(address) < -MAX_SAFE_INTEGER;
}

function writeNumeric(at: usize, kind: Kind, address: usize): usize {
  if (kind === Kind.Number) return writeNumber(at, load<f64>(address));
  if (kind === Kind.Long) return writeLong(at, load<i64>(address));
  if (kind === Kind.Date) return writeDate(at, load<i32>(address));
  return writeTimestamp(at, load<i64>(address));
}

/** Gives 0 if the value might not fit before `limit`. */
function writeValue(at: usize, limit: usize, column: usize, row: usize, dialect: Dialect): usize {
  const kind = <Kind>word(column, Word.Kind);
  const values = word(column, Word.Values);
  if (kind <= Kind.Verbatim) {
    const entry = word(column, Word.Offsets) + (load<u32>(values + (row << 2)) << 2);
    const start = word(column, Word.Bytes) + load<u32>(entry);
    const length = load<u32>(entry, 4) - load<u32>(entry);
    if (<u64>length * TEXT_GROWTH > <u64>(limit - at)) return 0;
    if (kind === Kind.Text) return writeText(at, start, start + length, dialect);
    memory.copy(at, start, length);
    return at + length;
  }
  if (kind === Kind.Boolean) {
    const isTrue = load<bool>(values + row);
    store<u64>(at, isTrue ? TRUE : FALSE);
    return at + (isTrue ? 4 : 5);
  }
  const address = values + (kind === Kind.Date ? row << 2 : row << 3);
  if (!(isJson(dialect) && isStringInJson(kind, address))) return writeNumeric(at, kind, address);
  return put(writeNumeric(put(at, QUOTE), kind, address), QUOTE);
}

function isJson(dialect: Dialect): bool {
  return dialect === Dialect.Json || dialect === Dialect.JsonLines;
}

function separatorOf(dialect: Dialect): u8 {
  return dialect === Dialect.Tabs ? TAB : COMMA;
}

/** Writes a value that has no text in its cell. Gives 0 if it does not fit. */
function writeOther(at: usize, limit: usize, columns: usize, width: usize, i: usize, row: usize, dialect: Dialect): usize {
  const column = columns + i * (Word.Count << 2);
  const nulls = word(column, Word.Nulls);
  if (nulls !== 0 && load<bool>(nulls + row)) return writeMissing(at, dialect, width === 1);
  return writeValue(at, limit, column, row, dialect);
}

/** Gives 0 if the row does not fit. */
// @ts-expect-error: a decorator of AssemblyScript
@inline
function writeRow(at: usize, limit: usize, columns: usize, width: usize, row: usize, dialect: Dialect, cells: usize): usize {
  if (isJson(dialect)) {
    if (dialect === Dialect.Json) at = put(put(at, COMMA), NEWLINE);
    at = put(at, OPEN_BRACKET);
  }
  const separator = separatorOf(dialect);
  for (let cell = cells, stop = cells + width * CELL_BYTES; cell < stop; cell += CELL_BYTES) {
    if (at > limit) return 0;
    const length = <usize>load<u8>(cell, CELL_LENGTH);
    v128.store(at, v128.load(cell));
    v128.store(at, v128.load(cell, 16), 16);
    if (length) at += length;
    else if (!(at = writeOther(at, limit, columns, width, (cell - cells) / CELL_BYTES, row, dialect))) return 0;
    at = put(at, separator);
  }
  at -= usize(width > 0);
  if (isJson(dialect)) at = put(at, CLOSE_BRACKET);
  return dialect === Dialect.Json ? at : put(at, NEWLINE);
}

/** Writes as many whole rows from `firstRow` on as fit, and gives the row after them. */
export function writeRows(
  columns: usize,
  width: u32,
  firstRow: u32,
  rows: u32,
  dialect: Dialect,
  out: usize,
  capacity: u32,
  cells: usize,
): usize {
  const limit = out + capacity - VALUE_BYTES;
  const stride = <usize>max(width, 1) * CELL_BYTES;
  const stripRows = max(<usize>(STRIP_CELLS * CELL_BYTES) / stride, 1);
  let at = out;
  let row: usize = firstRow;
  while (row < rows && at <= limit) {
    const stripEnd = min(row + stripRows, <usize>rows);
    for (let i: usize = 0; i < width; i++) {
      fillCells(columns + i * (Word.Count << 2), row, stripEnd - row, dialect, cells + i * CELL_BYTES, stride);
    }
    const mayJoin = width > 0 && !isJson(dialect) && stripRows * stride <= limit - at;
    const joined = mayJoin ? joinCells(at, cells, stripEnd - row, stride, separatorOf(dialect)) : 0;
    if (joined) {
      at = joined;
      row = stripEnd;
    }
    for (let rowCells = cells; row < stripEnd && at <= limit; row++, rowCells += stride) {
      const end = writeRow(at, limit, columns, width, row, dialect, rowCells);
      if (end === 0) break;
      at = end;
    }
    if (row < stripEnd) break;
  }
  written = at - out;
  return row;
}
