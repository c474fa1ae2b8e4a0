import type { Batch } from '../../columns/batch.ts';
import type { Summary } from '../../columns/deferred.ts';
import { ownText } from '../../columns/lending.ts';
import { Rows } from '../../columns/rows.ts';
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
    expectedGroups = 0,
  ) {
    this.keys = new KeyTable(layout.keyTypes, memoryBytes, expectedGroups);
    layout.calls.forEach((call, i) => {
      const types = layout.argumentTypes[i]!;
      const keeper = this.accumulators[layout.keepers[i]!] as Percentile | undefined;
      this.accumulators.push(
        keeper?.alsoAt(positionOf(call)!) ?? create(call, types, this.records),
      );
    });
    this.records.reserve(expectedGroups);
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

  /** Without keys: gives the rows to the calls that need only a summary of them, and lists the others. */
  addSummaries(rows: Rows): number[] {
    const summaries = new Map<number, Summary | undefined>();
    const summaryOf = (index: number) => {
      const [column, selection] = rows.source(index);
      if (!summaries.has(index) && column.kind === 'deferred')
        summaries.set(index, column.summary?.(selection, rows.scratch));
      return summaries.get(index);
    };
    return [...this.layout.calls.keys()].filter((i) => {
      const { args, filter } = this.layout.calls[i]!;
      if (filter !== undefined || args.some((index) => rows.mayMiss(index))) return true;
      return !this.accumulators[i]!.addSummary?.(rows.length, () => summaryOf(args[0]!));
    });
  }

  /** Without keys: gives rows to some calls. The batch needs only their columns. */
  addToCalls(batch: Batch, calls: readonly number[]): void {
    withScratch((scratch) => {
      const input = new CallInput(batch, this.keys.add(pickColumns(batch, [])), scratch, 1);
      for (const i of calls) input.addTo(this.accumulators[i]!, this.layout.calls[i]!);
    });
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
