import {
  columnLength,
  type Column,
  type Dictionary,
  type DoubleColumn,
  type TextColumn,
} from '../columns/batch.ts';
import { formatDate } from '../columns/calendar.ts';
import { toCell } from '../columns/cells.ts';
import { dictionarySize } from '../columns/dictionary.ts';
import { valueAt } from '../columns/values.ts';
import { entriesAsRows } from '../functions/kernels/column-parts.ts';
import { textsOf } from '../functions/kernels/read-values.ts';
import type { Cell, DataType } from '../model/data-type.ts';
import { blankArray } from './harness/blank-array.ts';

/** Days this far apart share a place among the remembered dates: some 45 years. */
const REMEMBERED_DAYS = 2 ** 14;
const rememberedDays = new Float64Array(REMEMBERED_DAYS).fill(NaN);
const rememberedDates = new Array<string>(REMEMBERED_DAYS).fill('');

function dateCell(days: number): string {
  const place = days & (REMEMBERED_DAYS - 1);
  if (rememberedDays[place] !== days) {
    rememberedDays[place] = days;
    rememberedDates[place] = formatDate(days);
  }
  return rememberedDates[place]!;
}

function dateCells({ values, nulls }: DoubleColumn): Cell[] {
  const cells = blankArray<Cell>(values.length);
  for (let row = 0; row < cells.length; row++) {
    cells[row] = nulls?.[row] ? null : dateCell(values[row]!);
  }
  return cells;
}

function numberCells({ values, nulls }: DoubleColumn): Cell[] {
  const cells = blankArray<Cell>(values.length);
  for (let row = 0; row < cells.length; row++) {
    if (nulls?.[row]) continue;
    const value = values[row]!;
    cells[row] = Number.isFinite(value) ? value : String(value);
  }
  return cells;
}

/** Reads one column's values as a script sees them, which is as JSON results spell them. */
export class InputCells {
  private dictionary: Dictionary | undefined;
  /** All of its entries, if rows repeat them often enough to decode each just once. */
  private entries: string[] | undefined;

  constructor(private readonly type: DataType) {}

  /** Before the pieces of a column are read. */
  prepare(column: Column): void {
    if (column.kind !== 'text' || column.dictionary === this.dictionary) return;
    const { dictionary, codes } = column;
    const repeats = dictionarySize(dictionary) * 2 <= codes.length;
    this.dictionary = dictionary;
    this.entries = repeats ? textsOf(entriesAsRows(dictionary, null)) : undefined;
  }

  read(piece: Column): Cell[] {
    const { type } = this;
    if (piece.kind === 'text') return this.textCells(piece);
    if (piece.kind === 'double' && type !== 'timestamp') {
      return type === 'date' ? dateCells(piece) : numberCells(piece);
    }
    return Array.from({ length: columnLength(piece) }, (_, i) => toCell(valueAt(piece, i), type));
  }

  private textCells(piece: TextColumn): Cell[] {
    const { entries } = this;
    const { codes, nulls } = piece;
    const cells: Cell[] = entries ? blankArray<Cell>(codes.length) : textsOf(piece);
    if (entries) for (let row = 0; row < codes.length; row++) cells[row] = entries[codes[row]!]!;
    if (nulls) for (let row = 0; row < codes.length; row++) if (nulls[row]) cells[row] = null;
    return cells;
  }
}
