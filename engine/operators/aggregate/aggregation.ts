import { SLICE_ROWS, type Batch } from '../../columns/batch.ts';
import { splitBatch } from '../../columns/select.ts';
import { isDistinct, keepsValues } from '../../expressions/aggregates.ts';
import { withScratch } from '../../kernels/arena.ts';
import type { SqlType } from '../../model/sql-type.ts';
import type { AggregateCall } from '../../plan/logical/logical.ts';
import { lend } from '../batches.ts';
import { withBudget, type Memory, type Sink } from '../operator.ts';
import { spillByKey, type SpilledPartitions } from '../shuffle/partitioner.ts';
import type { Accumulator } from './accumulator.ts';
import type { Records } from './cells.ts';
import { Distinct } from './distinct.ts';
import { GroupTable } from './group-table.ts';
import { AggregateLayout } from './layout.ts';
import { accumulatorFor } from './states.ts';

const SPILL_PARTITIONS = 32;
/** Room is made at once for the expected groups and some more, as far as it takes only a small part of the budget. */
const [HEADROOM, BUDGET_BYTES_PER_COLUMN] = [1.15, 512];

/** An accumulator that is to give the call's results. */
export function createAccumulator(
  call: AggregateCall,
  types: SqlType[],
  memory: Memory,
  records?: Records,
): Accumulator {
  // Distinct values arrive all at once and at the end, so sharing records would gain them nothing.
  const shared = isDistinct(call) ? undefined : records;
  const accumulator = accumulatorFor(call, types, memory, shared);
  if (!isDistinct(call)) return accumulator;
  return new Distinct(
    types,
    accumulator,
    (rowTypes, next) => new Aggregation(AggregateLayout.distinct(rowTypes), next, memory),
  );
}

/**
 * Turns rows and states into results. Once memory is full, the groups in it carry on, while rows
 * of other groups go to disk by key, to be aggregated one partition at a time. Either way a group
 * meets its rows in the same order, so spilling changes no result.
 */
export class Aggregation implements Sink {
  readonly borrows = 'dictionaries';
  /** Made when the first rows come, since only its results free it. */
  private table: GroupTable | null = null;
  private overflow: SpilledPartitions | null = null;

  constructor(
    private readonly layout: AggregateLayout,
    private readonly next: Sink,
    private readonly memory: Memory,
    private readonly expectedGroups = 0,
    private readonly depth = 0,
  ) {}

  get bytes(): number {
    return this.table?.bytes ?? 0;
  }

  /** Those in memory, which are the first that came. */
  get groups(): number {
    return this.table?.size ?? 0;
  }

  push(batch: Batch): void {
    const { layout, memory } = this;
    for (const piece of splitBatch(batch, SLICE_ROWS)) {
      const table = (this.table ??= this.createTable());
      if (this.overflow) {
        lend(table.addToKnownGroups(piece), this.overflow);
        continue;
      }
      table.add(piece);
      // Growing the table, and reading it out, each take about as much again.
      if (!memory.fits(table.bytes * 2) && layout.keys.length > 0) {
        this.overflow = spillByKey(layout.keys, SPILL_PARTITIONS, this.depth, memory);
      }
    }
  }

  finish(): void {
    this.pushResults();
    this.next.finish();
  }

  private createTable(): GroupTable {
    const { layout, memory } = this;
    // Calls that keep values spill them by themselves, and share half of the budget.
    const keepers = layout.calls.filter((call, i) => keepsValues(call) && layout.keepers[i]! < 0);
    const share = withBudget(memory, memory.memoryBytes / 2 / Math.max(keepers.length, 1));
    const affordable =
      memory.memoryBytes / (BUDGET_BYTES_PER_COLUMN * layout.stateStarts.at(-1)! + 1);
    return new GroupTable(
      layout,
      memory.memoryBytes,
      (call, types, records) => createAccumulator(call, types, share, records),
      Math.floor(Math.min(this.expectedGroups * HEADROOM, affordable)),
    );
  }

  private pushResults(): void {
    this.overflow?.finish();
    // Without keys there is one group, even of no rows.
    if (this.layout.keys.length === 0) this.table ??= this.createTable();
    withScratch((scratch) => {
      const pieces = this.table ? splitBatch(this.table.results(scratch), SLICE_ROWS) : [];
      for (const piece of pieces) lend(piece, this.next);
    });
    this.table = null;
    for (const partition of this.overflow?.partitions ?? []) {
      const aggregation = new Aggregation(this.layout, this.next, this.memory, 0, this.depth + 1);
      for (const stored of partition) aggregation.push(stored.load());
      aggregation.pushResults();
    }
  }
}
