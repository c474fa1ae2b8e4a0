import { SLICE_ROWS, type Batch } from '../../columns/batch.ts';
import { splitBatch } from '../../columns/select.ts';
import { lend } from '../lending.ts';
import { withBudget, type Sink, type Memory } from '../operator.ts';
import { Distinct } from './distinct.ts';
import { AGGREGATES, isDistinct } from './functions.ts';
import { GroupTable } from './group-table.ts';
import { Layout } from './layout.ts';

/** A table is sent on at this size, whatever the budget. */
const MOST_TABLE_BYTES = 64 << 20;
/** If this many rows are nearly all of different groups, combining stops early. */
const TRIAL_ROWS = 32_768;
const TRIAL_GROUP_SHARE = 0.96;
/** Combining also stops when a full table has more groups per row than this. */
const FULL_GROUP_SHARE = 0.5;

/** Turns rows into states before a shuffle, for as long as that makes them fewer. */
export class Combiner implements Sink {
  readonly borrows = true;
  private table: GroupTable | null;
  private tableRows = 0;
  private readonly mostBytes: number;

  constructor(
    private readonly layout: Layout,
    private readonly next: Sink,
    private readonly memory: Memory,
  ) {
    // Where rounding depends on when a table is sent on, the budget must have no say in it.
    const rounds = layout.calls.some((call) => AGGREGATES[call.name].rounds);
    this.mostBytes = Math.min(MOST_TABLE_BYTES, rounds ? Infinity : memory.memoryBytes / 2);
    this.table = this.createTable();
  }

  get bytes(): number {
    return this.table?.bytes ?? 0;
  }

  push(batch: Batch): void {
    for (const piece of splitBatch(batch, SLICE_ROWS)) {
      if (this.table) this.combine(this.table, piece);
      else lend(piece, this.next);
    }
  }

  finish(): void {
    this.flush();
    this.next.finish();
  }

  private combine(table: GroupTable, batch: Batch): void {
    table.add(batch);
    this.tableRows += batch.length;
    const groupShare = table.size / this.tableRows;
    if (this.tableRows >= TRIAL_ROWS && groupShare > TRIAL_GROUP_SHARE) this.flush();
    else if (table.bytes > this.mostBytes) {
      this.flush();
      if (groupShare <= FULL_GROUP_SHARE) this.table = this.createTable();
    }
  }

  private flush(): void {
    if (this.tableRows > 0) this.next.push(this.table!.states());
    this.table = null;
    this.tableRows = 0;
  }

  private createTable(): GroupTable {
    const { layout, memory } = this;
    const unbounded = withBudget(memory, Infinity);
    return new GroupTable(layout, this.mostBytes, (call, types, records) => {
      if (!isDistinct(call))
        return AGGREGATES[call.name].create({ types, call, memory: unbounded, records });
      return new Distinct(
        types,
        null,
        (rowTypes, next) => new Combiner(Layout.distinct(rowTypes), next, unbounded),
      );
    });
  }
}
