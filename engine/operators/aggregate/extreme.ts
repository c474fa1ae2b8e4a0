import type { Column, DoubleColumn } from '../../columns/batch.ts';
import type { DataType } from '../../model/data-type.ts';
import { sequence, withCapacity } from '../arrays.ts';
import { doubleColumn } from '../batches.ts';
import { nullsWhere, type Accumulator } from './accumulator.ts';
import { BestRow } from './best-row.ts';

/** min or max. Doubles have a loop of their own; every other kind of column goes to `BestRow`. */
export class Extreme implements Accumulator {
  private values = new Float64Array(0);
  private isSet = new Uint8Array(0);
  private others: BestRow | null = null;
  private count = 0;

  constructor(
    private readonly type: DataType,
    private readonly end: 'min' | 'max',
  ) {}

  get bytes(): number {
    return this.values.byteLength + this.isSet.length + (this.others?.bytes ?? 0);
  }

  reserve(count: number): void {
    this.count = count;
    this.others?.reserve(count);
  }

  add(groups: Int32Array, columns: readonly Column[]): void {
    const column = columns[0]!;
    if (column.kind !== 'double') return this.bestRow().add(groups, columns);
    this.values = withCapacity(this.values, this.count);
    this.isSet = withCapacity(this.isSet, this.count);
    if (this.end === 'min') keepLeast(groups, column, this.values, this.isSet);
    else keepGreatest(groups, column, this.values, this.isSet);
  }

  merge(groups: Int32Array, states: readonly Column[]): void {
    this.add(groups, states);
  }

  states(count: number): Column[] {
    return [this.results(count)];
  }

  results(count: number): Column {
    if (this.values.length === 0) return this.bestRow().results(count);
    const isSet = withCapacity(this.isSet, count);
    const nulls = nullsWhere(count, (group) => isSet[group] === 0);
    const doubles = doubleColumn(withCapacity(this.values, count).subarray(0, count), nulls);
    if (!this.others) return doubles;
    this.others.add(sequence(count), [doubles]);
    return this.others.results(count);
  }

  private bestRow(): BestRow {
    const key = { column: 0, descending: this.end === 'max', nullsFirst: false };
    this.others ??= new BestRow([this.type], [key]);
    this.others.reserve(this.count);
    return this.others;
  }
}

// NaN is the greatest number, and -0.0 comes out as 0.0 so that the order of rows does not matter.

function keepLeast(groups: Int32Array, from: DoubleColumn, least: Float64Array, isSet: Uint8Array) {
  const { values, nulls } = from;
  for (let row = 0; row < groups.length; row++) {
    const group = groups[row]!;
    const value = values[row]!;
    if (value >= least[group]! && isSet[group] === 1) continue;
    if (nulls?.[row] || (isSet[group] === 1 && Number.isNaN(value))) continue;
    least[group] = value + 0;
    isSet[group] = 1;
  }
}

function keepGreatest(
  groups: Int32Array,
  from: DoubleColumn,
  most: Float64Array,
  isSet: Uint8Array,
) {
  const { values, nulls } = from;
  for (let row = 0; row < groups.length; row++) {
    const group = groups[row]!;
    const value = values[row]!;
    if (value <= most[group]! && isSet[group] === 1) continue;
    if (nulls?.[row] || Number.isNaN(most[group])) continue;
    most[group] = value + 0;
    isSet[group] = 1;
  }
}
