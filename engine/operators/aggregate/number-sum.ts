import type { Column } from '../../columns/batch.ts';
import { strided, withCapacity } from '../arrays.ts';
import { doubleColumn } from '../batches.ts';
import { nullsWhere, numbersOf, type Accumulator } from './accumulator.ts';
import { Carries } from './carries.ts';
import { fromUnits, toUnits } from './fixed-point.ts';

const HIGH = 0;
const LOW = 1;
const COUNT = 2;
const STRIDE = 3;

/**
 * The sum or mean of doubles. A group's sum is exactly high + low + carry: `low` gathers the
 * rounding errors of `high`, and the carry takes whatever would be lost even so. It is rounded
 * once, at the end, so it does not depend on the order of the rows or on how they were divided.
 */
export class NumberSum implements Accumulator {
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
    this.addValues(groups, numbersOf(column!), 1);
  }

  merge(groups: Int32Array, [highs, lows, counts, carries]: readonly Column[]): void {
    this.addValues(groups, numbersOf(highs!), 0);
    this.addValues(groups, numbersOf(lows!), 0);
    const { cells } = this;
    const others = numbersOf(counts!);
    for (let row = 0; row < groups.length; row++) {
      cells[groups[row]! * STRIDE + COUNT]! += others[row]!;
    }
    this.carries.merge(groups, carries!);
  }

  states(count: number): Column[] {
    const parts = [HIGH, LOW, COUNT].map((part) => strided(this.cells, part, STRIDE, count));
    return [...parts.map((part) => doubleColumn(part)), this.carries.state(count)];
  }

  results(count: number): Column {
    const { cells } = this;
    const values = new Float64Array(count);
    for (let group = 0; group < count; group++) {
      values[group] = cells[group * STRIDE + HIGH]! + cells[group * STRIDE + LOW]!;
    }
    for (const [group, carry] of this.carries.byGroup) {
      const [high, low] = [cells[group * STRIDE + HIGH]!, cells[group * STRIDE + LOW]!];
      if (Number.isFinite(high)) values[group] = fromUnits(toUnits(high) + toUnits(low) + carry);
    }
    if (this.result === 'mean') {
      for (let group = 0; group < count; group++) values[group]! /= cells[group * STRIDE + COUNT]!;
    }
    const nulls = nullsWhere(count, (group) => cells[group * STRIDE + COUNT] === 0);
    return doubleColumn(values, nulls);
  }

  private addValues(groups: Int32Array, values: Float64Array, weight: number): void {
    const { cells } = this;
    for (let row = 0; row < groups.length; row++) {
      const at = groups[row]! * STRIDE;
      const value = values[row]!;
      const high = cells[at + HIGH]!;
      const low = cells[at + LOW]!;
      const newHigh = high + value;
      const error = roundingError(high, value, newHigh);
      const newLow = low + error;
      cells[at + COUNT]! += weight;
      if (newLow - low === error && newLow - error === low) {
        cells[at + HIGH] = newHigh;
        cells[at + LOW] = newLow;
      } else this.addWithCarry(groups[row]!, value);
    }
  }

  /** For infinities and NaN, for overflow, and for sums that two doubles cannot hold. */
  private addWithCarry(group: number, value: number): void {
    const { cells } = this;
    const at = group * STRIDE;
    const high = cells[at + HIGH]!;
    const newHigh = high + value;
    const error = roundingError(high, value, newHigh);
    if (Number.isFinite(error)) {
      const low = cells[at + LOW]!;
      cells[at + HIGH] = newHigh;
      cells[at + LOW] = low + error;
      this.carries.add(group, toUnits(roundingError(low, error, low + error)));
    } else if (Number.isFinite(high) && Number.isFinite(value)) {
      this.carries.add(group, toUnits(value));
    } else cells[at + HIGH] = newHigh;
  }
}

/** What `sum`, the rounded `a + b`, lacks (Knuth's two-sum). */
export function roundingError(a: number, b: number, sum: number): number {
  const bPart = sum - a;
  return a - (sum - bPart) + (b - bPart);
}
