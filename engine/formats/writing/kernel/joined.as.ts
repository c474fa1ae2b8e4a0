// Rows in a dialect that the caller describes. Its text is already spelt, and numbers are as Java's are
// between 0.001 and 10 million. `marks` is a dictionary: for each column, what stands before a value and
// what stands for a missing one; and last, what ends a row.
import { word } from './cells.as';
import { writeLong, writeNumber } from './numbers.as';
import { Kind, Word } from './shared.as';

const POINT_ZERO: u16 = 0x302e;

function copyEntry(at: usize, offsets: usize, bytes: usize, code: u32): usize {
  const start = load<u32>(offsets + code * 4);
  const length = load<u32>(offsets + code * 4, 4) - start;
  // Most are short, and both sides have room to spare.
  if (length <= 16) v128.store(at, v128.load(bytes + start));
  else memory.copy(at, bytes + start, length);
  return at + length;
}

/** Gives where they end. If there is an `opening`, it takes the place of each row's first byte, if it has one. */
export function joinRows(columns: usize, width: u32, rows: u32, marks: usize, markBytes: usize, opening: u8, at: usize): usize {
  for (let row: u32 = 0; row < rows; row++) {
    const start = at;
    for (let i: u32 = 0; i < width; i++) {
      const column = columns + i * (Word.Count << 2);
      const nulls = word(column, Word.Nulls);
      const isMissing = nulls !== 0 && load<bool>(nulls + row);
      at = copyEntry(at, marks, markBytes, i * 2 + <u32>isMissing);
      if (isMissing) continue;
      const kind = <Kind>word(column, Word.Kind);
      const values = word(column, Word.Values);
      if (kind === Kind.Long) at = writeLong(at, load<i64>(values + row * 8));
      else if (kind === Kind.Number) {
        const value = load<f64>(values + row * 8);
        at = writeNumber(at, value);
        store<u16>(at, POINT_ZERO);
        at += floor(value) === value ? 2 : 0;
      } else at = copyEntry(at, word(column, Word.Offsets), word(column, Word.Bytes), load<u32>(values + row * 4));
    }
    if (opening) {
      store<u8>(start, opening);
      at = max(at, start + 1);
    }
    at = copyEntry(at, marks, markBytes, width * 2);
  }
  return at;
}
