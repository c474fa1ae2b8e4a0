import { BATCH_ROWS, type Batch, type Column, type ListColumn } from '../columns/batch.ts';
import { DictionaryCutter } from './dictionary-cutter.ts';
import { withScratch, type Arena } from './kernel/arena.ts';
import { kernel } from './kernel/kernel.ts';
import { gatherArray, gatherColumn, kept, keptColumn, lend } from './lending.ts';
import type { Sink } from './operator.ts';
import { stageColumn } from './staging.ts';

/** Batches as one batch in the kernels' memory, from which rows are gathered in any order. */
export class StagedRows {
  /** For kernels to read. It must not be passed on. */
  readonly batch: Batch;
  private readonly dictionaries: DictionaryCutter;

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

  /** As `gather`, but an ordinary batch. */
  take(rows: Int32Array): Batch {
    return withScratch((scratch) => kept(this.gather(rows, scratch)));
  }

  takeColumn(column: number, rows: Int32Array): Column {
    const staged = this.batch.columns[column]!;
    return withScratch((scratch) => keptColumn(this.gatherColumn(staged, rows, scratch)));
  }

  /** Pushes the given rows in batches of the usual size. */
  pushRows(next: Sink, rows: Int32Array): void {
    for (let start = 0; start < rows.length; start += BATCH_ROWS) {
      const some = rows.subarray(start, start + BATCH_ROWS);
      withScratch((scratch) => lend(this.gather(some, scratch), next));
    }
  }

  private gatherColumn(column: Column, rows: Int32Array, scratch: Arena): Column {
    if (column.kind === 'list') return this.takeLists(column, rows, scratch);
    const gathered = gatherColumn(column, rows, scratch);
    return gathered.kind === 'text' ? this.dictionaries.cut(gathered) : gathered;
  }

  private takeLists(lists: ListColumn, rows: Int32Array, scratch: Arena): ListColumn {
    const nulls = lists.nulls && gatherArray(lists.nulls, rows, scratch).slice();
    const [starts, offsets] = [scratch.join([rows]), scratch.ints(rows.length + 1)];
    kernel().measureEntries(lists.offsets, starts, rows.length, offsets);
    const itemRows = scratch.ints(offsets[rows.length]!);
    kernel().listItemRows(starts, offsets, rows.length, itemRows);
    const items = keptColumn(this.gatherColumn(lists.items, itemRows, scratch));
    return { kind: 'list', offsets: offsets.slice(), items, nulls };
  }
}
