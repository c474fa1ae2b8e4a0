import { BATCH_ROWS, type Batch, type Column, type SelectedBatch } from '../columns/batch.ts';
import type { DeferredColumn } from '../columns/deferred.ts';
import { gatherColumn, kept, keptColumn } from '../columns/lending.ts';
import { withScratch, type Arena } from '../kernels/arena.ts';
import { lend } from './batches.ts';
import { DictionaryCutter } from './dictionary-cutter.ts';
import type { Sink } from './operator.ts';
import { stageColumn } from './staging.ts';

/** Batches as one batch in the kernels' memory, from which rows are gathered in any order. */
export class StagedRows {
  /** For kernels to read. It must not be passed on. */
  readonly batch: Batch;
  private readonly dictionaries: DictionaryCutter;
  private unread: DeferredColumn[] | undefined;

  constructor(batches: readonly Batch[], arena: Arena) {
    const length = batches.reduce((sum, batch) => sum + batch.length, 0);
    const piecesOf = (i: number) => batches.map((batch) => batch.columns[i]!);
    const columns = batches[0]!.columns.map((_, i) => stageColumn(piecesOf(i), arena));
    this.batch = { length, columns };
    this.dictionaries = new DictionaryCutter(arena);
  }

  /** The given rows, lent for as long as `scratch` lasts, with no dictionary much larger than they need. */
  gather(rows: Int32Array, scratch: Arena): Batch {
    const columns = this.batch.columns.map((column) => this.gatherColumn(column, rows, scratch));
    return { length: rows.length, columns };
  }

  /** The given rows, of which each column is gathered only if something reads it. */
  deferred(rows: Int32Array): SelectedBatch {
    const columns = (this.unread ??= this.batch.columns.map((_, i) => this.unreadColumn(i)));
    return { length: rows.length, columns, selections: columns.map(() => rows) };
  }

  /** As `gather`, but an ordinary batch. */
  take(rows: Int32Array): Batch {
    return withScratch((scratch) => kept(this.gather(rows, scratch)));
  }

  takeColumn(column: number, rows: Int32Array): Column {
    return withScratch((scratch) => keptColumn(this.gatherAt(column, rows, scratch)));
  }

  /** Pushes the given rows in batches of the usual size. */
  pushRows(next: Sink, rows: Int32Array): void {
    for (let start = 0; start < rows.length; start += BATCH_ROWS) {
      const some = rows.subarray(start, start + BATCH_ROWS);
      withScratch((scratch) => lend(this.gather(some, scratch), next));
    }
  }

  /** One column of `gather`. */
  gatherAt(column: number, rows: Int32Array, scratch: Arena): Column {
    return this.gatherColumn(this.batch.columns[column]!, rows, scratch);
  }

  /** It always comes with a selection, which is what gets sliced. */
  private unreadColumn(index: number): DeferredColumn {
    const column: DeferredColumn = {
      kind: 'deferred',
      nulls: this.batch.columns[index]!.nulls,
      read: (rows, scratch) =>
        gatherColumn(this.batch.columns[index]!, rows!, scratch, (text) =>
          this.dictionaries.cutOrShare(text),
        ),
      slice: () => column,
    };
    return column;
  }

  private gatherColumn(column: Column, rows: Int32Array, scratch: Arena): Column {
    return gatherColumn(column, rows, scratch, (text) => this.dictionaries.cut(text));
  }
}
