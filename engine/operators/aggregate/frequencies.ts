import type { Batch, Column, IntColumn, Value } from '../../columns/batch.ts';
import { doublesOf, longColumn } from '../../columns/numbers.ts';
import { itemsOf } from '../../columns/select.ts';
import { columnOf } from '../../columns/values.ts';
import { fail } from '../../expressions/failure.ts';
import { valueReader } from '../../expressions/kernels/read-values.ts';
import { withScratch } from '../../kernels/arena.ts';
import type { SqlType } from '../../model/sql-type.ts';
import { lend, sinkOf } from '../batches.ts';
import type { Memory } from '../operator.ts';
import { Sort } from '../sort/sort.ts';
import { GROUP_TYPE, groupColumn, type Accumulator } from './accumulator.ts';
import { Aggregation } from './aggregation.ts';
import { Collect, itemGroups } from './collect.ts';
import { AggregateLayout } from './layout.ts';

/**
 * Starts on a group that has so many distinct values, and so many in all. What it gives is called with
 * each value in ascending order and its count, and gives the result so far.
 */
export type FrequencyReader = (
  distinct: number,
  total: number,
) => (value: Value, count: number) => Value;

const BY_GROUP_AND_VALUE = [0, 1].map((column) => ({
  column,
  descending: false,
  nullsFirst: true,
}));

/**
 * An aggregate of how often each value occurs. Rows of a group's number, a value and a count go through
 * an aggregation and then a sort of their own, which can spill. The states are lists of the last two.
 */
export class Frequencies implements Accumulator {
  private readonly counting: Aggregation;
  /** Takes the counted rows, once it is known whether states or results are wanted. */
  private take: (counted: Batch) => void = () => {};

  constructor(
    private readonly type: SqlType,
    private readonly read: FrequencyReader,
    private readonly memory: Memory,
  ) {
    const layout = new AggregateLayout(
      [GROUP_TYPE, type, 'integer'],
      [0, 1],
      [{ name: 'sum', args: [2], distinct: false, type: 'integer' }],
    );
    const next = sinkOf((counted) => this.take(counted));
    this.counting = new Aggregation(layout, next, memory);
  }

  get bytes(): number {
    return this.counting.bytes;
  }

  reserve(): void {}

  add(groups: Int32Array, [values, weights]: readonly Column[]): void {
    withScratch((scratch) => {
      const least = weights ? doublesOf(weights, scratch).find((weight) => weight < 0) : undefined;
      if (least !== undefined) fail(`A frequency cannot be negative, but one is ${least}.`);
      const counts = weights ?? longColumn(scratch.longs(groups.length).fill(1n));
      const columns = [groupColumn(groups), values!, counts];
      lend({ length: groups.length, columns }, this.counting);
    });
  }

  merge(groups: Int32Array, lists: readonly Column[]): void {
    withScratch((scratch) => this.add(itemGroups(groups, lists[0]!, scratch), lists.map(itemsOf)));
  }

  states(count: number): Column[] {
    const lists = new Collect([this.type, 'integer']);
    this.take = ({ columns: [groups, ...rest] }) => lists.add((groups as IntColumn).values, rest);
    this.counting.finish();
    return lists.states(count);
  }

  results(count: number): Column {
    const [distinct, totals] = [new Float64Array(count), new Float64Array(count)];
    const results = new Array<Value>(count).fill(null);
    let current = -1;
    let next: ReturnType<FrequencyReader>;
    const reading = sinkOf((sorted) =>
      forEachCount(sorted, (group, times, value) => {
        if (group !== current) next = this.read(distinct[group]!, totals[group]!);
        current = group;
        results[group] = next(value(), times);
      }),
    );
    const sort = new Sort(BY_GROUP_AND_VALUE, reading, this.memory);
    this.take = (counted) => {
      forEachCount(counted, (group, times) => {
        distinct[group]!++;
        totals[group]! += times;
      });
      sort.push(counted);
    };
    this.counting.finish();
    sort.finish();
    return columnOf(this.type, results);
  }
}

/** Leaves out the values that count no times. */
function forEachCount(
  { length, columns }: Batch,
  visit: (group: number, times: number, value: () => Value) => void,
): void {
  withScratch((scratch) => {
    const groups = (columns[0] as IntColumn).values;
    const counts = doublesOf(columns[2]!, scratch);
    let valueAt: ((row: number) => Value) | undefined;
    let row = 0;
    const value = () => (valueAt ??= valueReader(columns[1]!, scratch))(row);
    for (; row < length; row++) if (counts[row]! > 0) visit(groups[row]!, counts[row]!, value);
  });
}
