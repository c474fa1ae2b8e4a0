import type { Batch } from '../../columns/batch.ts';
import { ownText } from '../../columns/lending.ts';
import { sliceBatch, takeBatch, takeInts } from '../../columns/select.ts';
import type { SqlType } from '../../model/sql-type.ts';
import type { AggregateCall } from '../../plan/logical/logical.ts';
import { positionsOf } from '../arrays.ts';
import { pickColumns } from '../batches.ts';
import { cleared, withScratch, type Arena } from '../../kernels/arena.ts';
import { KeyTable } from '../keys/key-table.ts';
import type { Accumulator } from './accumulator.ts';
import { CallInput } from './call-input.ts';
import { Records } from './cells.ts';
import { positionOf } from './states.ts';
import type { AggregateLayout } from './layout.ts';
import type { Percentile } from './percentile.ts';

/** The records of this many rows stay in the cache from one aggregate to the next. */
const CACHED_ROWS = 16_384;

/** Groups in memory: their keys, and an accumulator for each call. */
export class GroupTable {
  private readonly keys: KeyTable;
  private readonly records = new Records();
  private readonly accumulators: Accumulator[] = [];

  constructor(
    private readonly layout: AggregateLayout,
    memoryBytes: number,
    create: (call: AggregateCall, types: SqlType[], records: Records) => Accumulator,
  ) {
    this.keys = new KeyTable(layout.keyTypes, memoryBytes);
    layout.calls.forEach((call, i) => {
      const types = layout.argumentTypes[i]!;
      const keeper = this.accumulators[layout.keepers[i]!] as Percentile | undefined;
      this.accumulators.push(
        keeper?.alsoAt(positionOf(call)!) ?? create(call, types, this.records),
      );
    });
    this.reserve();
  }

  get size(): number {
    return this.keys.size;
  }

  get bytes(): number {
    return this.accumulators.reduce((sum, { bytes }) => sum + bytes, this.keys.bytes);
  }

  /** Takes in rows or states. */
  add(batch: Batch): void {
    this.accumulate(batch, this.keys.add(pickColumns(batch, this.layout.keys)));
  }

  /** Takes in what belongs to groups that are here already, and gives back the rest. */
  addToKnownGroups(batch: Batch): Batch {
    const groups = this.keys.find(pickColumns(batch, this.layout.keys));
    const isKnown = new Uint8Array(batch.length);
    for (let row = 0; row < groups.length; row++) isKnown[row] = +(groups[row]! >= 0);
    const known = positionsOf(isKnown, 1);
    if (known.length === 0) return batch;
    this.accumulate(takeBatch(batch, known), takeInts(groups, known));
    return takeBatch(batch, positionsOf(isKnown, 0));
  }

  /** This and `results` end the table, and lend what they give from `arena`. */
  states(arena: Arena): Batch {
    const { size } = this;
    const keys = this.keys.takeKeys(arena);
    const columns = [...keys, ...this.accumulators.flatMap((one) => one.states(size, arena))];
    if (this.layout.isPadded)
      columns.push({ kind: 'boolean', values: cleared(arena.octets(size)), nulls: null });
    return { length: size, columns };
  }

  results(arena: Arena): Batch {
    const { size } = this;
    const keys = this.keys.takeKeys(arena);
    return {
      length: size,
      columns: [...keys, ...this.accumulators.map((one) => one.results(size, arena))],
    };
  }

  private accumulate(batch: Batch, groups: Int32Array): void {
    this.reserve();
    const step = this.records.outgrowsCache ? CACHED_ROWS : batch.length;
    for (let start = 0; start < batch.length; start += step) {
      const end = start + step;
      this.accumulateSome(sliceBatch(batch, start, end), groups.subarray(start, end));
    }
  }

  private accumulateSome(batch: Batch, groups: Int32Array): void {
    const { accumulators, layout } = this;
    const { calls, stateStarts } = layout;
    if (layout.holdsStates(batch)) {
      return accumulators.forEach((accumulator, i) =>
        accumulator.merge(
          groups,
          batch.columns.slice(stateStarts[i], stateStarts[i + 1]).map(ownText),
        ),
      );
    }
    withScratch((scratch) => {
      const input = new CallInput(batch, groups, scratch, this.size);
      accumulators.forEach((accumulator, i) => input.addTo(accumulator, calls[i]!));
    });
  }

  private reserve(): void {
    const { size } = this;
    for (const accumulator of this.accumulators) accumulator.reserve(size);
  }
}
