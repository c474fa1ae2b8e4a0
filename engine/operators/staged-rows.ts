import {
  BATCH_ROWS,
  columnLength,
  type Batch,
  type Column,
  type Dictionary,
  type DoubleColumn,
  type TextColumn,
} from '../columns/batch.ts';
import { concatColumns } from '../columns/concat.ts';
import { dictionarySize } from '../columns/dictionary.ts';
import { markTrimmed, takeColumn } from '../columns/select.ts';
import { cleared, withScratch, type Arena } from './kernel/arena.ts';
import { kernel } from './kernel/kernel.ts';
import type { Sink } from './operator.ts';

/** The dictionaries as one, and where each one's entries start in it. */
function stageDictionaries(parts: readonly Dictionary[], arena: Arena) {
  const bytes = arena.join(parts.map((d) => d.bytes.subarray(d.offsets[0], d.offsets.at(-1))));
  const offsets = arena.ints(parts.reduce((sum, part) => sum + dictionarySize(part), 1));
  const firstCodes = new Map<Dictionary, number>();
  let code = 0;
  offsets[0] = 0;
  for (const part of parts) {
    const shift = offsets[code]! - part.offsets[0]!;
    offsets.set(part.offsets, code);
    kernel().shiftInts(offsets.subarray(code), part.offsets.length, shift);
    firstCodes.set(part, code);
    code += dictionarySize(part);
  }
  return { dictionary: { bytes, offsets }, firstCodes };
}

function stageText(pieces: readonly TextColumn[], nulls: Uint8Array | null, arena: Arena): Column {
  const dictionaries = [...new Set(pieces.map((piece) => piece.dictionary))];
  const { dictionary, firstCodes } = stageDictionaries(dictionaries, arena);
  const codes = arena.join(pieces.map((piece) => piece.codes));
  let row = 0;
  for (const piece of pieces) {
    const shift = firstCodes.get(piece.dictionary)!;
    if (shift > 0) kernel().shiftInts(codes.subarray(row), piece.codes.length, shift);
    row += piece.codes.length;
  }
  return { kind: 'text', codes, dictionary, nulls };
}

function stageColumn(pieces: readonly Column[], arena: Arena): Column {
  const { kind } = pieces[0]!;
  if (kind === 'list') return concatColumns(pieces);
  if (pieces.some((piece) => piece.kind !== kind))
    return stageColumn([concatColumns(pieces)], arena);
  const nulls = pieces.some((piece) => piece.nulls)
    ? arena.join(pieces.map((piece) => piece.nulls ?? new Uint8Array(columnLength(piece))))
    : null;
  if (kind === 'text') return stageText(pieces as TextColumn[], nulls, arena);
  // The other kinds differ only in the type of their values, which `join` keeps.
  const values = arena.join((pieces as DoubleColumn[]).map((piece) => piece.values));
  return { kind, values, nulls } as DoubleColumn;
}

function gatherBytes(from: Uint8Array, rows: Int32Array, scratch: Arena): Uint8Array {
  const to = scratch.octets(rows.length);
  kernel().gatherBytes(from, rows, rows.length, to);
  return to.slice();
}

/** Batches as one batch in the kernels' memory, from which rows are gathered in any order. */
export class StagedRows {
  /** For kernels to read. It must not be passed on. */
  readonly batch: Batch;
  /** A zero for each entry of the largest dictionary. */
  private readonly renumbering: Int32Array;

  constructor(batches: readonly Batch[], arena: Arena) {
    const length = batches.reduce((sum, batch) => sum + batch.length, 0);
    const piecesOf = (i: number) => batches.map((batch) => batch.columns[i]!);
    const columns = batches[0]!.columns.map((_, i) => stageColumn(piecesOf(i), arena));
    const entries = columns.map((c) => (c.kind === 'text' ? dictionarySize(c.dictionary) : 0));
    this.batch = { length, columns };
    this.renumbering = cleared(arena.ints(Math.max(0, ...entries)));
  }

  /** The given rows as an ordinary batch, with dictionaries of only the entries that it uses. */
  take(rows: Int32Array): Batch {
    const take = (column: Column) =>
      withScratch((scratch) => this.takeColumn(column, rows, scratch));
    return { length: rows.length, columns: this.batch.columns.map(take) };
  }

  /** Pushes the given rows in batches of the usual size. */
  pushRows(next: Sink, rows: Int32Array): void {
    for (let start = 0; start < rows.length; start += BATCH_ROWS) {
      next.push(this.take(rows.subarray(start, start + BATCH_ROWS)));
    }
  }

  private takeColumn(column: Column, rows: Int32Array, scratch: Arena): Column {
    if (column.kind === 'list') return takeColumn(column, rows);
    const nulls = column.nulls && gatherBytes(column.nulls, rows, scratch);
    if (column.kind === 'text')
      return markTrimmed({ ...this.takeText(column, rows, scratch), nulls });
    if (column.kind === 'boolean') {
      return { kind: 'boolean', values: gatherBytes(column.values, rows, scratch), nulls };
    }
    const values = scratch.doubles(rows.length);
    kernel().gatherLongs(column.values, rows, rows.length, values);
    if (column.kind === 'double') return { kind: 'double', values: values.slice(), nulls };
    return { kind: 'long', values: new BigInt64Array(values.slice().buffer), nulls };
  }

  private takeText({ codes: from, dictionary }: TextColumn, rows: Int32Array, scratch: Arena) {
    const [codes, used] = [scratch.ints(rows.length), scratch.ints(rows.length)];
    kernel().gatherInts(from, rows, rows.length, codes);
    const size = kernel().renumberCodes(codes, rows.length, this.renumbering, used);
    const offsets = scratch.ints(size + 1);
    kernel().measureEntries(dictionary.offsets, used, size, offsets);
    const bytes = scratch.octets(offsets[size]!);
    kernel().copyEntries(dictionary.bytes, used, size, offsets, bytes);
    const taken = { bytes: bytes.slice(), offsets: offsets.slice() };
    return { kind: 'text' as const, codes: codes.slice(), dictionary: taken };
  }
}
