// The commonest values are spelt a column at a time into cells, in loops that ask nothing about
// kinds and dialects. A cell ends with the length of its text, or 0 if it was left to the row writer.
import { Doubles, Longs } from '../../../kernels/span.as';
import { longsToDoubles } from '../../../kernels/vectors/convert.as';
import { fillNumbers } from './number-cells.as';
import { CELL_BYTES, CELL_LENGTH, Dialect, Kind, STRIP_CELLS, Word } from './shared.as';
import { COMMA, mayStartFormula, NEWLINE, QUOTE } from './text.as';

const SPACE: u8 = 0x20;

export function word(column: usize, index: Word): usize {
  return load<u32>(column + (index << 2));
}

// @ts-expect-error: a decorator of AssemblyScript
@inline
function specialBytes(text: v128, quotes: v128, commas: v128, spaces: v128): u32 {
  return i8x16.bitmask(v128.or(v128.or(i8x16.eq(text, quotes), i8x16.eq(text, commas)), i8x16.lt_u(text, spaces)));
}

/** Integers short enough for a cell are exact as doubles. */
const STRIP_DOUBLES = memory.data((STRIP_CELLS + 1) * 8, 16);
const MARKS = memory.data<u8>([QUOTE, COMMA, SPACE]);

/** Short text that CSV takes as it is. */
function fillTexts(column: usize, codes: usize, cell: usize, stop: usize, stride: usize, guardsFormulas: bool): void {
  const quotes = v128.load8_splat(MARKS);
  const commas = v128.load8_splat(MARKS, 1);
  const spaces = v128.load8_splat(MARKS, 2);
  const offsets = word(column, Word.Offsets);
  const bytes = word(column, Word.Bytes);
  for (; cell < stop; cell += stride, codes += 4) {
    const entry = offsets + load<u32>(codes) * 4;
    const start = bytes + load<u32>(entry);
    const length = load<u32>(entry, 4) - load<u32>(entry);
    const head = v128.load(start);
    const tail = v128.load(start, 16);
    v128.store(cell, head);
    v128.store(cell, tail, 16);
    const special = specialBytes(head, quotes, commas, spaces) | (specialBytes(tail, quotes, commas, spaces) << 16);
    const isPlain = ctz(special | (1 << CELL_LENGTH)) >= length && !(guardsFormulas && mayStartFormula(load<u8>(start)));
    store<u8>(cell, isPlain ? length : 0, CELL_LENGTH);
  }
}

/** Fills one column's cells, which lie `stride` apart, for so many rows from `row` on. */
export function fillCells(column: usize, row: usize, rows: usize, dialect: Dialect, cells: usize, stride: usize): void {
  const kind = <Kind>word(column, Word.Kind);
  const values = word(column, Word.Values);
  const nulls = word(column, Word.Nulls);
  const stop = cells + rows * stride;
  if (kind === Kind.Number) fillNumbers(values + row * 8, rows, cells, stride);
  else if (kind === Kind.Long) {
    longsToDoubles(changetype<Longs>(values + row * 8), <i32>rows, changetype<Doubles>(STRIP_DOUBLES));
    fillNumbers(STRIP_DOUBLES, rows, cells, stride);
  } else if (kind === Kind.Text && dialect <= Dialect.RawCsv) {
    fillTexts(column, values + row * 4, cells, stop, stride, dialect === Dialect.Csv);
  } else for (let cell = cells; cell < stop; cell += stride) store<u8>(cell, 0, CELL_LENGTH);
  if (nulls === 0) return;
  for (let cell = cells; cell < stop; cell += stride, row++) {
    store<u8>(cell, load<bool>(nulls + row) ? 0 : load<u8>(cell, CELL_LENGTH), CELL_LENGTH);
  }
}

/** Writes a strip as lines and gives their end, or 0 if some cell has no text. */
export function joinCells(at: usize, cell: usize, rows: usize, stride: usize, separator: u8): usize {
  for (const stop = cell + rows * stride; cell < stop; ) {
    for (const rowStop = cell + stride; cell < rowStop; cell += CELL_BYTES) {
      const length = <usize>load<u8>(cell, CELL_LENGTH);
      if (length === 0) return 0;
      v128.store(at, v128.load(cell));
      if (length > 16) v128.store(at, v128.load(cell, 16), 16);
      at += length;
      store<u8>(at++, separator);
    }
    store<u8>(at - 1, NEWLINE);
  }
  return at;
}
