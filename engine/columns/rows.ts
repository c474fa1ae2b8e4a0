import type { Arena } from '../kernels/arena.ts';
import { vectorKernels } from '../kernels/vectors/generated/vector.ts';
import type { Batch, BooleanColumn, Column, SelectedBatch } from './batch.ts';
import { type DeferredColumn, type Passing, type Range } from './deferred.ts';
import { gatherArray, gatherColumn, gatherNulls } from './lending.ts';
import { sliceColumn } from './select.ts';

/** All rows of a batch. */
export function selectAll({ length, columns }: Batch): SelectedBatch {
  return { length, columns, selections: [] };
}

/** Rows `start` up to `end`, sharing the batch's memory. */
export function sliceSelected(batch: SelectedBatch, start: number, end: number): SelectedBatch {
  if (start === 0 && end === batch.length) return batch;
  const slices = new Map(
    batch.selections.map((selection) => [selection, selection?.subarray(start, end) ?? null]),
  );
  return {
    length: end - start,
    columns: batch.columns.map((column, i) =>
      batch.selections[i]
        ? column
        : column.kind === 'deferred'
          ? column.slice(start, end)
          : sliceColumn(column, start, end),
    ),
    selections: batch.selections.map((selection) => slices.get(selection) ?? null),
  };
}

/**
 * The rows that an expression is evaluated for. A column is gathered when it is first read, and
 * narrowing the rows only narrows selection vectors. All that it gives is lent from `scratch`.
 */
export class Rows {
  readonly length: number;
  private readonly gathered: Column[] = [];
  /** Columns share selection vectors, and each is narrowed once. */
  private readonly narrowed = new Map<Int32Array, Int32Array>();

  /** With `positions`, only those of the batch's rows. */
  constructor(
    private readonly batch: SelectedBatch,
    readonly scratch: Arena,
    private readonly positions: Int32Array | null = null,
  ) {
    this.length = positions?.length ?? batch.length;
  }

  get width(): number {
    return this.batch.columns.length;
  }

  column(index: number): Column {
    const [column, selection] = this.source(index);
    if (column.kind === 'deferred')
      return (this.gathered[index] = column.read(selection, this.scratch));
    return selection
      ? (this.gathered[index] = gatherColumn(column, selection, this.scratch))
      : column;
  }

  /** A column as far as it has been read, and which of its rows these are. */
  source(index: number): [Column | DeferredColumn, Int32Array | null] {
    const gathered = this.gathered[index];
    return gathered ? [gathered, null] : [this.batch.columns[index]!, this.selectionOf(index)];
  }

  /** False if it is known, without reading the column, that none of its values is missing. */
  mayMiss(index: number): boolean {
    return (this.gathered[index] ?? this.batch.columns[index]!).nulls !== null;
  }

  /** Whether one of these rows lacks a value, which reads only the column's flags. */
  hasMissing(index: number): boolean {
    const [{ nulls }, selection] = this.source(index);
    return (selection ? gatherNulls(nulls, selection, this.scratch) : nulls) !== null;
  }

  /** These rows with one more column, which has a value for each. */
  with(added: Column): Rows {
    const { length, columns, selections } = this.selected();
    return new Rows(
      { length, columns: [...columns, added], selections: [...selections, null] },
      this.scratch,
    );
  }

  /** The rows that pass, if the column has a quicker way to tell than being read. */
  narrowedBy(
    index: number,
    ask: (column: DeferredColumn, rows: Int32Array | null, scratch: Arena) => Passing,
  ): Rows | undefined {
    const [column, selection] = this.source(index);
    const passing = column.kind === 'deferred' ? ask(column, selection, this.scratch) : undefined;
    return passing === 'all' ? this : passing && this.only(passing);
  }

  within(index: number, range: Range): Rows | undefined {
    return this.narrowedBy(index, (column, rows, scratch) => column.within?.(range, rows, scratch));
  }

  /** No more of the batch's rows than this are in the range. */
  mostWithin(index: number, range: Range): number {
    const { columns, selections, length } = this.batch;
    const column = columns[index]!;
    return (
      (column.kind === 'deferred' && !selections[index] ? column.mostWithin?.(range) : undefined) ??
      length
    );
  }

  /** Any of these rows, in any order and any number of times. */
  at(positions: Int32Array, scratch: Arena): SelectedBatch {
    return new Rows(this.selected(), scratch, positions).selected();
  }

  /** Some of these rows, by their ascending positions among them. */
  only(positions: Int32Array): Rows {
    if (positions.length === this.length) return this;
    const { batch, scratch } = this;
    return new Rows(
      batch,
      scratch,
      this.positions ? gatherArray(this.positions, positions, scratch) : positions,
    );
  }

  /** The positions at which a condition, with a value for each of these rows, is `wanted`. */
  where({ values, nulls }: BooleanColumn, wanted: 0 | 1 = 1): Int32Array {
    const listed = this.scratch.ints(this.length);
    return listed.subarray(
      0,
      vectorKernels().listFlagged(values, wanted, nulls, this.length, listed),
    );
  }

  selected(): SelectedBatch {
    const columns: (Column | DeferredColumn)[] = [];
    const selections: (Int32Array | null)[] = [];
    const { gathered, batch } = this;
    for (let i = 0; i < batch.columns.length; i++) {
      columns.push(gathered[i] ?? batch.columns[i]!);
      selections.push(gathered[i] ? null : this.selectionOf(i));
    }
    return { length: this.length, columns, selections };
  }

  private selectionOf(index: number): Int32Array | null {
    const { positions, narrowed } = this;
    const selection = this.batch.selections[index];
    if (!selection || !positions) return selection ?? positions;
    if (!narrowed.has(selection))
      narrowed.set(selection, gatherArray(selection, positions, this.scratch));
    return narrowed.get(selection)!;
  }
}
