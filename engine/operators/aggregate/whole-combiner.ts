import type { Batch, Column, SelectedBatch } from '../../columns/batch.ts';
import { Rows, selectAll, sliceSelected } from '../../columns/rows.ts';
import { withScratch } from '../../kernels/arena.ts';
import { lend } from '../batches.ts';
import { operatorMemory, type Sink, type TaskContext } from '../operator.ts';
import { Pieces } from '../pieces.ts';
import { GroupTable } from './group-table.ts';
import { columnsOfCall, type AggregateLayout } from './layout.ts';
import { accumulatorFor } from './states.ts';

/**
 * The combiner of an aggregate without keys, whose calls all merge exactly. A column that is still
 * packed is summed up as it lies, and only the other calls' arguments are read.
 */
export class WholeCombiner implements Sink {
  readonly borrows = 'dictionaries';
  private readonly table: GroupTable;
  private readonly pieces: Pieces;
  private rows = 0;

  constructor(
    private readonly layout: AggregateLayout,
    private readonly next: Sink,
    private readonly context: TaskContext,
  ) {
    const memory = operatorMemory(context);
    this.pieces = new Pieces(memory);
    this.table = new GroupTable(layout, memory.memoryBytes, (call, types, records) =>
      accumulatorFor(call, types, memory, records),
    );
  }

  push(batch: Batch): void {
    this.pushSelected(selectAll(batch));
  }

  pushSelected({ length, columns, selections }: SelectedBatch): void {
    if (length === 0) return;
    const { table, layout } = this;
    const batch = {
      length,
      columns: layout.inputColumns.map((i) => columns[i]!),
      selections: layout.inputColumns.map((i) => selections[i] ?? null),
    };
    this.rows += length;
    const rest = withScratch((scratch) => table.addSummaries(new Rows(batch, scratch)));
    if (rest.length === 0) return;
    const read = new Set(rest.flatMap((call) => columnsOfCall(layout.calls[call]!)));
    this.pieces.forEach(
      length,
      (start, end, scratch) => {
        const rows = new Rows(sliceSelected(batch, start, end), scratch);
        const some: Column[] = [];
        for (const index of read) some[index] = rows.column(index);
        return { length: rows.length, columns: some };
      },
      (piece) => table.addToCalls(piece, rest),
    );
  }

  finish(): void {
    const { table, next, rows } = this;
    withScratch((scratch) => {
      const states = table.states(scratch);
      if (rows > 0) lend(states, next);
    });
    this.context.recordCombiner(rows, Math.min(rows, 1));
    next.finish();
  }
}
