import {
  isNested,
  rowArray,
  type Batch,
  type Column,
  type Integer,
  type Value,
} from '../../columns/batch.ts';
import { formatDate } from '../../columns/calendar.ts';
import { cellText, toCell } from '../../columns/cells.ts';
import { decimalText } from '../../columns/decimals.ts';
import { columnOf, columnValues } from '../../columns/values.ts';
import { Arena } from '../../kernels/arena.ts';
import { copyOf, type Values } from '../../kernels/bytes.ts';
import { heap } from '../../kernels/heap.ts';
import { isNumeric, isScalarWord } from '../../model/data-type.ts';
import { isFormula } from '../../model/formulas.ts';
import { isDecimal, isTimestamp, isWhole, type SqlType } from '../../model/sql-type.ts';
import { rowsKernels } from './kernel/generated/rows.ts';
import { CELL_BYTES, Dialect, Kind, STRIP_CELLS, Word } from './kernel/shared.as.ts';

const CHUNK_BYTES = 2 ** 20;

export const kernels = rowsKernels({
  spell(at, kind: Kind, value) {
    const format = kind === Kind.Number ? String : formatDate;
    return at + heap().bytes.write(format(value), at >>> 0, 'latin1');
  },
  isFormula: (start, end) => isFormula(heap().bytes.toString('utf8', start >>> 0, end >>> 0)),
});

function kindOf(column: Column, type: SqlType): Kind {
  if (column.kind === 'text') return Kind.Text;
  if (column.kind === 'boolean') return Kind.Boolean;
  if (type === 'date') return Kind.Date;
  if (isTimestamp(type)) return Kind.Timestamp;
  return column.kind === 'long' ? Kind.Long : Kind.Number;
}

/** Whether the kernel can spell the type's values. */
const isSpelt = (type: SqlType) => isScalarWord(type) || isWhole(type) || isTimestamp(type);

/** A value of any other type as it stands in a row. In CSV a decimal keeps all of its places. */
function spelling(value: Value, type: SqlType, isJson: boolean): string {
  if (isJson) return JSON.stringify(toCell(value, type));
  return isDecimal(type)
    ? decimalText(value as Integer, type.scale)
    : cellText(toCell(value, type));
}

/** Copies a column into the heap, and fills in the words that describe it. */
function load(arena: Arena, column: Column, type: SqlType, dialect: Dialect, words: Uint32Array) {
  if (isNested(column) || !isSpelt(type)) {
    const isJson = dialect === Dialect.Json || dialect === Dialect.JsonLines;
    const texts = columnValues(column).map((value) =>
      value === null ? null : spelling(value, type, isJson),
    );
    load(arena, columnOf('text', texts), 'text', dialect, words);
    if (isJson || isNumeric(type)) words[Word.Kind] = Kind.Verbatim;
    return;
  }
  const put = (array: Values) => arena.staged(array).byteOffset;
  words[Word.Kind] = kindOf(column, type);
  words[Word.Nulls] = column.nulls ? put(column.nulls) : 0;
  words[Word.Values] = put(rowArray(column));
  if (column.kind !== 'text') return;
  words[Word.Offsets] = put(column.dictionary.offsets);
  words[Word.Bytes] = put(column.dictionary.bytes);
}

/** A batch's rows as text, in chunks that last until the next is asked for. */
export function* lendRows(
  { length, columns }: Batch,
  types: readonly SqlType[],
  dialect: Dialect,
): Generator<Uint8Array> {
  const { writeRows, bytesWritten } = kernels();
  const arena = new Arena();
  try {
    const words = arena.words(columns.length * Word.Count);
    columns.forEach((column, i) =>
      load(arena, column, types[i]!, dialect, words.subarray(i * Word.Count)),
    );
    const cells = arena.octets(Math.max(STRIP_CELLS, columns.length) * CELL_BYTES);
    let out = arena.octets(CHUNK_BYTES);
    for (let row = 0; row < length;) {
      const next = writeRows(words, columns.length, row, length, dialect, out, out.length, cells);
      if (next > row) yield out.subarray(0, bytesWritten());
      else out = arena.octets(out.length * 4);
      row = next;
    }
  } finally {
    arena.free();
  }
}

/** The same in chunks that each own their memory. Batches can be encoded apart. */
export function* encodeRows(batch: Batch, types: readonly SqlType[], dialect: Dialect) {
  for (const chunk of lendRows(batch, types, dialect))
    yield copyOf(chunk) as Uint8Array<ArrayBuffer>;
}
