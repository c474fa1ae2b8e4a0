import type { Column } from '../../columns/batch.ts';
import { asLongs } from '../../columns/concat.ts';
import { StagelightError } from '../../model/errors.ts';
import { strided, withCapacity } from '../arrays.ts';
import { doubleColumn } from '../batches.ts';
import { nullsWhere, numbersOf, type Accumulator } from './accumulator.ts';
import { Carries } from './carries.ts';

const SUM = 0;
const COUNT = 1;
const STRIDE = 2;

/**
 * The sum or mean of integers. A group's sum is exactly its double plus its carry. Only the total
 * must fit in 64 bits, so whether a sum overflows does not depend on the order of the rows.
 */
export class IntegerSum implements Accumulator {
  private cells = new Float64Array(0);
  private readonly carries = new Carries();

  constructor(private readonly result: 'sum' | 'mean') {}

  get bytes(): number {
    return this.cells.byteLength + this.carries.bytes;
  }

  reserve(count: number): void {
    this.cells = withCapacity(this.cells, count * STRIDE);
  }

  add(groups: Int32Array, [column]: readonly Column[]): void {
    if (column?.kind !== 'long') return this.addValues(groups, numbersOf(column!), 1);
    for (let row = 0; row < groups.length; row++) {
      this.carries.add(groups[row]!, column.values[row]!);
      this.cells[groups[row]! * STRIDE + COUNT]!++;
    }
  }

  merge(groups: Int32Array, [sums, counts, carries]: readonly Column[]): void {
    this.addValues(groups, numbersOf(sums!), 0);
    const { cells } = this;
    const others = numbersOf(counts!);
    for (let row = 0; row < groups.length; row++) {
      cells[groups[row]! * STRIDE + COUNT]! += others[row]!;
    }
    this.carries.merge(groups, carries!);
  }

  states(count: number): Column[] {
    const parts = [SUM, COUNT].map((part) => strided(this.cells, part, STRIDE, count));
    return [...parts.map((part) => doubleColumn(part)), this.carries.state(count)];
  }

  results(count: number): Column {
    const { cells } = this;
    const values = strided(cells, SUM, STRIDE, count);
    const nulls = nullsWhere(count, (group) => cells[group * STRIDE + COUNT] === 0);
    const totals = Array.from(this.carries.byGroup, ([group, carry]) => ({
      group,
      total: BigInt(values[group]!) + carry,
    }));
    if (this.result === 'sum' && totals.length > 0) {
      const longs = asLongs(doubleColumn(values));
      for (const { group, total } of totals) longs[group] = checkedTotal(total);
      return { kind: 'long', values: longs, nulls };
    }
    if (this.result === 'mean') {
      for (const { group, total } of totals) values[group] = Number(total);
      for (let group = 0; group < count; group++) values[group]! /= cells[group * STRIDE + COUNT]!;
    }
    return doubleColumn(values, nulls);
  }

  private addValues(groups: Int32Array, values: Float64Array, weight: number): void {
    const { cells } = this;
    for (let row = 0; row < groups.length; row++) {
      const at = groups[row]! * STRIDE;
      const sum = cells[at + SUM]! + values[row]!;
      cells[at + COUNT]! += weight;
      if (Math.abs(sum) <= Number.MAX_SAFE_INTEGER) cells[at + SUM] = sum;
      else {
        this.carries.add(groups[row]!, BigInt(cells[at + SUM]!) + BigInt(values[row]!));
        cells[at + SUM] = 0;
      }
    }
  }
}

function checkedTotal(total: bigint): bigint {
  if (BigInt.asIntN(64, total) === total) return total;
  throw new StagelightError(
    'job-failed',
    `Integer overflow: a sum came to ${total}, which does not fit in 64 bits. ` +
      'Sum the values as numbers instead, as in sum(CAST(x AS DOUBLE)).',
  );
}
