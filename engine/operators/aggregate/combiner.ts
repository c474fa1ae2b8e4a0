import { SLICE_ROWS, type Batch } from '../../columns/batch.ts';
import { sliceBatch } from '../../columns/select.ts';
import { dependsOnDivision, isDistinct, keepsValues } from '../../expressions/aggregates.ts';
import { withScratch } from '../../kernels/arena.ts';
import { lend } from '../batches.ts';
import { withBudget, type Memory, type Sink } from '../operator.ts';
import { Distinct } from './distinct.ts';
import { GroupTable } from './group-table.ts';
import { AggregateLayout } from './layout.ts';
import { accumulatorFor } from './states.ts';

/** A table is sent on at this size, whatever the budget. */
const MOST_TABLE_BYTES = 64 << 20;
/**
 * Or, where rounding depends on when it is sent on, at so many groups or kept rows. Bytes would give
 * a say to the budget, and to where batches end, which differs with what is cached.
 */
const MOST_ROUNDING = { groups: 1 << 19, keptRows: 1 << 21 };
/** Combining stops early if, after so many rows, there are more groups per row than this. */
const TRIAL = { rows: 65_536, groupShare: 0.77 };
/** Combining also stops when a full table has more groups per row than this. */
const FULL_GROUP_SHARE = 0.5;

/** Turns rows into states before a shuffle, for as long as that makes them fewer. */
export class Combiner implements Sink {
  readonly borrows = 'dictionaries';
  private table: GroupTable | null = null;
  private isCombining = true;
  private tableRows = 0;
  private readonly mostBytes: number;
  private readonly rounds: boolean;

  constructor(
    private readonly layout: AggregateLayout,
    private readonly next: Sink,
    private readonly memory: Memory,
  ) {
    this.rounds = layout.calls.some(dependsOnDivision);
    this.mostBytes = Math.min(MOST_TABLE_BYTES, this.rounds ? Infinity : memory.memoryBytes / 2);
  }

  get bytes(): number {
    return this.table?.bytes ?? 0;
  }

  push(batch: Batch): void {
    for (let start = 0, piece; start < batch.length; start += piece.length) {
      const done = this.rounds ? this.tableRows % SLICE_ROWS : 0;
      piece = sliceBatch(batch, start, start + SLICE_ROWS - done);
      if (this.isCombining) this.combine((this.table ??= this.createTable()), piece);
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
    if (this.rounds && this.tableRows % SLICE_ROWS !== 0) return;
    const groupShare = table.size / this.tableRows;
    const hasFailedTrial = this.tableRows >= TRIAL.rows && groupShare > TRIAL.groupShare;
    if (!hasFailedTrial && !this.isFull(table)) return;
    this.isCombining = groupShare <= FULL_GROUP_SHARE;
    this.flush();
  }

  private isFull(table: GroupTable): boolean {
    const fits = this.memory.fits(table.bytes);
    if (!this.rounds) return table.bytes > this.mostBytes || !fits;
    const keptRows = this.layout.calls.some(keepsValues) ? this.tableRows : 0;
    return table.size > MOST_ROUNDING.groups || keptRows > MOST_ROUNDING.keptRows;
  }

  private flush(): void {
    const { table, next } = this;
    if (table) withScratch((scratch) => lend(table.states(scratch), next));
    this.table = null;
    this.tableRows = 0;
  }

  private createTable(): GroupTable {
    const { layout, memory } = this;
    const unbounded = withBudget(memory, Infinity);
    return new GroupTable(layout, this.mostBytes, (call, types, records) => {
      if (!isDistinct(call)) return accumulatorFor(call, types, unbounded, records);
      return new Distinct(
        types,
        null,
        (rowTypes, next) => new Combiner(AggregateLayout.distinct(rowTypes), next, unbounded),
      );
    });
  }
}
