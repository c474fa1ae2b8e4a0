import {
  BATCH_ROWS,
  type Batch,
  type Column,
  type Dictionary,
  type ListColumn,
  type TextColumn,
} from '../columns/batch.ts';
import { dictionarySize } from '../columns/dictionary.ts';
import { markTrimmed } from '../columns/select.ts';
import { cleared, withScratch, type Arena } from './kernel/arena.ts';
import { kernel } from './kernel/kernel.ts';
import type { Sink } from './operator.ts';
import { stageColumn } from './staging.ts';

function entriesOf(column: Column): number {
  if (column.kind === 'list') return entriesOf(column.items);
  return column.kind === 'text' ? dictionarySize(column.dictionary) : 0;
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
  /** Small dictionaries go out whole, and as one object, so work per entry is done once. */
  private readonly copies = new Map<Dictionary, Dictionary>();

  constructor(batches: readonly Batch[], arena: Arena) {
    const length = batches.reduce((sum, batch) => sum + batch.length, 0);
    const piecesOf = (i: number) => batches.map((batch) => batch.columns[i]!);
    const columns = batches[0]!.columns.map((_, i) => stageColumn(piecesOf(i), arena));

    this.batch = { length, columns };
    this.renumbering = cleared(arena.ints(Math.max(0, ...columns.map(entriesOf))));
  }

  /** The given rows as an ordinary batch, with no dictionary much larger than it needs. */
  take(rows: Int32Array): Batch {
    return {
      length: rows.length,
      columns: this.batch.columns.map((_, i) => this.takeColumn(i, rows)),
    };
  }

  takeColumn(column: number, rows: Int32Array): Column {
    return withScratch((scratch) => this.gather(this.batch.columns[column]!, rows, scratch));
  }

  /** Pushes the given rows in batches of the usual size. */
  pushRows(next: Sink, rows: Int32Array): void {
    for (let start = 0; start < rows.length; start += BATCH_ROWS) {
      next.push(this.take(rows.subarray(start, start + BATCH_ROWS)));
    }
  }

  private gather(column: Column, rows: Int32Array, scratch: Arena): Column {
    const nulls = column.nulls && gatherBytes(column.nulls, rows, scratch);
    if (column.kind === 'text')
      return markTrimmed({ ...this.takeText(column, rows, scratch), nulls });
    if (column.kind === 'list') return { ...this.takeLists(column, rows, scratch), nulls };
    if (column.kind === 'boolean') {
      return { kind: 'boolean', values: gatherBytes(column.values, rows, scratch), nulls };
    }
    const values = scratch.doubles(rows.length);
    kernel().gatherLongs(column.values, rows, rows.length, values);
    if (column.kind === 'double') return { kind: 'double', values: values.slice(), nulls };
    return { kind: 'long', values: new BigInt64Array(values.slice().buffer), nulls };
  }

  private copyOf(dictionary: Dictionary): Dictionary {
    let copy = this.copies.get(dictionary);
    if (!copy) {
      copy = { bytes: dictionary.bytes.slice(), offsets: dictionary.offsets.slice() };
      this.copies.set(dictionary, copy);
    }
    return copy;
  }

  private takeLists(lists: ListColumn, rows: Int32Array, scratch: Arena) {
    const [starts, offsets] = [scratch.join([rows]), scratch.ints(rows.length + 1)];
    kernel().measureEntries(lists.offsets, starts, rows.length, offsets);
    const itemRows = scratch.ints(offsets[rows.length]!);
    kernel().listItemRows(starts, offsets, rows.length, itemRows);
    const items = this.gather(lists.items, itemRows, scratch);
    return { kind: 'list' as const, offsets: offsets.slice(), items };
  }

  private takeText({ codes: from, dictionary }: TextColumn, rows: Int32Array, scratch: Arena) {
    const [codes, used] = [scratch.ints(rows.length), scratch.ints(rows.length)];
    kernel().gatherInts(from, rows, rows.length, codes);
    if (dictionarySize(dictionary) * 2 <= rows.length) {
      return { kind: 'text' as const, codes: codes.slice(), dictionary: this.copyOf(dictionary) };
    }
    const size = kernel().renumberCodes(codes, rows.length, this.renumbering, used);
    const offsets = scratch.ints(size + 1);
    kernel().measureEntries(dictionary.offsets, used, size, offsets);
    const bytes = scratch.octets(offsets[size]!);
    kernel().copyEntries(dictionary.bytes, used, size, offsets, bytes);
    const taken = { bytes: bytes.slice(), offsets: offsets.slice() };
    return { kind: 'text' as const, codes: codes.slice(), dictionary: taken };
  }
}
