import { isAscii } from 'node:buffer';
import {
  columnLength,
  type Column,
  type Dictionary,
  type IntColumn,
  type TextColumn,
} from '../../columns/batch.ts';
import { formatDate } from '../../columns/calendar.ts';
import { toCell } from '../../columns/cells.ts';
import { dictionarySize } from '../../columns/dictionary.ts';
import { doublesOf, fitsDoubles } from '../../columns/numbers.ts';
import { valueAt } from '../../columns/values.ts';
import { entriesAsRows } from '../../expressions/kernels/column-parts.ts';
import { textsOf } from '../../expressions/kernels/read-values.ts';
import { withScratch } from '../../kernels/arena.ts';
import type { Cell } from '../../model/data-type.ts';
import type { SqlType } from '../../model/sql-type.ts';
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

function dateCells({ values, nulls }: IntColumn): Cell[] {
  const cells = blankArray<Cell>(values.length);
  for (let row = 0; row < cells.length; row++) {
    cells[row] = nulls?.[row] ? null : dateCell(values[row]!);
  }
  return cells;
}

function numberCells(values: Float64Array, nulls: Uint8Array | null): Cell[] {
  const cells = blankArray<Cell>(values.length);
  for (let row = 0; row < cells.length; row++) {
    if (nulls?.[row]) continue;
    const value = values[row]!;
    cells[row] = Number.isFinite(value) ? value : String(value);
  }
  return cells;
}

/** Decoding so many bytes of ASCII takes about as long as one call to the decoder. */
const DECODED_PER_ROW = 256;

/** A dictionary as one string, from which a row's text is cut. Only if that is worth it, and ASCII. */
function wholeText({ dictionary: { bytes }, codes }: TextColumn): string | undefined {
  if (bytes.length > codes.length * DECODED_PER_ROW || !isAscii(bytes)) return undefined;
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('latin1');
}

function cutTexts(whole: string, { codes, dictionary: { offsets } }: TextColumn): Cell[] {
  const cells = blankArray<Cell>(codes.length);
  for (let row = 0; row < codes.length; row++) {
    cells[row] = whole.slice(offsets[codes[row]!], offsets[codes[row]! + 1]);
  }
  return cells;
}

function pickTexts(entries: string[], { codes }: TextColumn): Cell[] {
  const cells = blankArray<Cell>(codes.length);
  for (let row = 0; row < codes.length; row++) cells[row] = entries[codes[row]!]!;
  return cells;
}

/** Reads one column's values as a script sees them, which is as JSON results spell them. */
export class InputCells {
  private dictionary: Dictionary | undefined;
  /** All of its entries, if rows repeat them often enough to decode each just once. */
  private entries: string[] | undefined;
  private whole: string | undefined;

  constructor(private readonly type: SqlType) {}

  /** Before the pieces of a column are read. */
  prepare(column: Column): void {
    if (column.kind !== 'text' || column.dictionary === this.dictionary) return;
    const { dictionary, codes } = column;
    const repeats = dictionarySize(dictionary) * 2 <= codes.length;
    this.dictionary = dictionary;
    this.entries = repeats ? textsOf(entriesAsRows(dictionary, null)) : undefined;
    this.whole = repeats ? undefined : wholeText(column);
  }

  read(piece: Column): Cell[] {
    const { type } = this;
    if (piece.kind === 'text' && type !== 'binary') return this.textCells(piece);
    if (type === 'date') return dateCells(piece as IntColumn);
    if ((type === 'number' || type === 'integer') && fitsDoubles(piece)) {
      return withScratch((scratch) => numberCells(doublesOf(piece, scratch), piece.nulls));
    }
    return Array.from({ length: columnLength(piece) }, (_, i) => toCell(valueAt(piece, i), type));
  }

  private textCells(piece: TextColumn): Cell[] {
    const { entries, whole } = this;
    const { codes, nulls } = piece;
    const cells: Cell[] = entries
      ? pickTexts(entries, piece)
      : whole
        ? cutTexts(whole, piece)
        : textsOf(piece);
    if (nulls) for (let row = 0; row < codes.length; row++) if (nulls[row]) cells[row] = null;
    return cells;
  }
}
