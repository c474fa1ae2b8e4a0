import { BATCH_ROWS, type Batch } from '../../columns/batch.ts';
import { splitBatch } from '../../columns/select.ts';
import type { DataType } from '../../model/data-type.ts';
import type { AggregateCall } from '../../plan/logical.ts';
import { pushSplit } from '../batches.ts';
import { withBudget, type Sink, type Memory } from '../operator.ts';
import { spillByKey, type SpilledPartitions } from '../shuffle/partitioner.ts';
import type { Accumulator } from './accumulator.ts';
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
): Accumulator {
  const accumulator = AGGREGATES[call.name].create(types, call, memory);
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
  private table: GroupTable | null;
  private overflow: SpilledPartitions | null = null;

  constructor(
    private readonly layout: Layout,
    private readonly next: Sink,
    private readonly memory: Memory,
    private readonly depth = 0,
  ) {
    // Calls that keep values spill them by themselves, and share half of the budget.
    const keepers = layout.calls.filter(keepsValues);
    const share = withBudget(memory, memory.memoryBytes / 2 / Math.max(keepers.length, 1));
    const accumulators = layout.calls.map((call, i) =>
      createAccumulator(call, layout.argumentTypes[i]!, share),
    );
    this.table = new GroupTable(layout, accumulators, memory.memoryBytes);
  }

  get bytes(): number {
    return this.table?.bytes ?? 0;
  }

  push(batch: Batch): void {
    const { layout, memory } = this;
    const table = this.table!;
    for (const piece of splitBatch(batch, BATCH_ROWS)) {
      if (this.overflow) {
        this.overflow.push(table.addToKnownGroups(piece));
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
