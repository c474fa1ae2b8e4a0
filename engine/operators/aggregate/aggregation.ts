import { SLICE_ROWS, type Batch } from '../../columns/batch.ts';
import { splitBatch } from '../../columns/select.ts';
import type { DataType } from '../../model/data-type.ts';
import type { AggregateCall } from '../../plan/logical/logical.ts';
import { pushSplit } from '../batches.ts';
import { lend } from '../lending.ts';
import { withBudget, type Sink, type Memory } from '../operator.ts';
import { spillByKey, type SpilledPartitions } from '../shuffle/partitioner.ts';
import type { Accumulator } from './accumulator.ts';
import type { Records } from './cells.ts';
import { Distinct } from './distinct.ts';
import { AGGREGATES, isDistinct, keepsValues } from './functions.ts';
import { GroupTable } from './group-table.ts';
import { Layout } from './layout.ts';

const SPILL_PARTITIONS = 32;

/** An accumulator that is to give the call's results. */
export function createAccumulator(
  call: AggregateCall,
  types: DataType[],
  memory: Memory,
  records?: Records,
): Accumulator {
  // Distinct values arrive all at once and at the end, so sharing records would gain them nothing.
  const shared = isDistinct(call) ? undefined : records;
  const accumulator = AGGREGATES[call.name].create({ types, call, memory, records: shared });
  if (!isDistinct(call)) return accumulator;
  return new Distinct(
    types,
    accumulator,
    (rowTypes, next) => new Aggregation(Layout.distinct(rowTypes), next, memory),
  );
}

/**
 * Turns rows and states into results. Once memory is full, the groups in it carry on, while rows
 * of other groups go to disk by key, to be aggregated one partition at a time. Either way a group
 * meets its rows in the same order, so spilling changes no result.
 */
export class Aggregation implements Sink {
  readonly borrows = true;
  private table: GroupTable | null;
  private overflow: SpilledPartitions | null = null;

  constructor(
    private readonly layout: Layout,
    private readonly next: Sink,
    private readonly memory: Memory,
    private readonly depth = 0,
  ) {
    // Calls that keep values spill them by themselves, and share half of the budget.
    const keepers = layout.calls.filter((call, i) => keepsValues(call) && layout.keepers[i]! < 0);
    const share = withBudget(memory, memory.memoryBytes / 2 / Math.max(keepers.length, 1));
    this.table = new GroupTable(layout, memory.memoryBytes, (call, types, records) =>
      createAccumulator(call, types, share, records),
    );
  }

  get bytes(): number {
    return this.table?.bytes ?? 0;
  }

  push(batch: Batch): void {
    const { layout, memory } = this;
    const table = this.table!;
    for (const piece of splitBatch(batch, SLICE_ROWS)) {
      if (this.overflow) {
        lend(table.addToKnownGroups(piece), this.overflow);
        continue;
      }
      table.add(piece);
      // Growing the table, and reading it out, each take about as much again.
      if (layout.keys.length > 0 && table.bytes * 2 > memory.memoryBytes) {
        this.overflow = spillByKey(layout.keys, SPILL_PARTITIONS, this.depth, memory);
      }
    }
  }

  finish(): void {
    this.pushResults();
    this.next.finish();
  }

  private pushResults(): void {
    this.overflow?.finish();
    if (this.table!.size > 0) pushSplit(this.next, this.table!.results());
    this.table = null;
    for (const partition of this.overflow?.partitions ?? []) {
      const aggregation = new Aggregation(this.layout, this.next, this.memory, this.depth + 1);
      for (const stored of partition) aggregation.push(stored.load());
      aggregation.pushResults();
    }
  }
}
