import type { Column, LongColumn } from '../../columns/batch.ts';
import { doubleColumn, doublesOf, longColumn, longsOf, sizeBound } from '../../columns/numbers.ts';
import { withScratch } from '../../kernels/arena.ts';
import { copyOf } from '../../kernels/bytes.ts';
import { StagelightError } from '../../model/errors.ts';
import { operatorKernels } from '../kernel/generated/operator.ts';
import { divideByCounts, nullsOfEmpty, type Accumulator } from './accumulator.ts';
import { Cells, type Records } from './cells.ts';

const asLongs = ({ buffer, byteOffset, length }: Float64Array) =>
  new BigInt64Array(buffer, byteOffset, length);

/** Only 0 and -1 need no bits. */
const hasNonZero = (values: BigInt64Array) => sizeBound(values) > 1 || values.includes(-1n);

/**
 * The sum or mean of integers. Only the total must fit in 64 bits, not the sums on the way. A cell
 * is a count and a sum that wraps around, both as longs. How often it has wrapped is counted apart,
 * from when it first could have.
 */
export class IntegerSum implements Accumulator {
  private readonly cells: Cells;
  private wraps: Cells | null = null;
  private count = 0;
  /** No sum is further from 0 than this. */
  private reach = 0;

  constructor(
    private readonly result: 'sum' | 'mean',
    records?: Records,
  ) {
    this.cells = new Cells(2, records);
  }

  get bytes(): number {
    return this.cells.bytes + (this.wraps?.bytes ?? 0);
  }

  reserve(count: number): void {
    this.count = count;
    this.cells.reserve(count);
  }

  add(groups: Int32Array, [column]: readonly Column[]): void {
    withScratch((scratch) => this.addValues(groups, scratch.staged(longsOf(column!, scratch)), 1));
  }

  merge(groups: Int32Array, states: readonly Column[]): void {
    withScratch((scratch) => {
      const [counts, sums, wraps] = states.map((state) => scratch.staged(longsOf(state, scratch)));
      const addTo = ({ values, stride }: Cells, amounts: BigInt64Array) =>
        operatorKernels().addToLongs(values, stride, groups, amounts, groups.length);
      addTo(this.cells, counts!);
      this.addValues(groups, sums!, 0);
      if (this.wraps || hasNonZero(wraps!)) addTo(this.wrapCells(), wraps!);
    });
  }

  /** Wraps travel as 32 bits, since they are nearly always 0. */
  states(count: number): Column[] {
    const [counts, sums, wraps] = this.takeFields(count);
    const narrow = new Int32Array(count);
    wraps?.values.forEach((times, group) => {
      narrow[group] = Number(times);
      if (BigInt(narrow[group]) !== times) overflow(times << 64n);
    });
    return [counts, sums, { kind: 'int', values: narrow, nulls: null }];
  }

  results(count: number): Column {
    const [counts, sums, wraps] = this.takeFields(count);
    const wrapped = wraps
      ? [...wraps.values.keys()].filter((group) => wraps.values[group] !== 0n)
      : [];
    const total = (group: number) => (wraps!.values[group]! << 64n) + sums.values[group]!;
    return withScratch((scratch) => {
      const sizes = doublesOf(counts, scratch);
      if (this.result === 'sum')
        return wrapped.length > 0
          ? overflow(total(wrapped[0]!))
          : longColumn(sums.values, nullsOfEmpty(sizes));
      const means = copyOf(doublesOf(sums, scratch));
      for (const group of wrapped) means[group] = Number(total(group));
      divideByCounts(means, sizes);
      return doubleColumn(means, nullsOfEmpty(sizes));
    });
  }

  private takeFields(count: number) {
    const wraps = this.wraps ? this.wrapCells().takeFields(count) : [];
    const fields = [...this.cells.takeFields(count), ...wraps].map((field) =>
      longColumn(asLongs(field)),
    );
    return fields as [counts: LongColumn, sums: LongColumn, wraps?: LongColumn];
  }

  /** Counts each row `weight` times. */
  private addValues(groups: Int32Array, values: BigInt64Array, weight: number): void {
    const rows = [
      this.cells.values,
      this.cells.stride,
      groups,
      values,
      weight,
      groups.length,
    ] as const;
    this.reach += sizeBound(values) * groups.length;
    if (this.reach < 2 ** 62) operatorKernels().sumSmallIntegers(...rows);
    else operatorKernels().sumIntegers(...rows, this.wrapCells().values);
  }

  private wrapCells(): Cells {
    this.wraps ??= new Cells(1);
    this.wraps.reserve(this.count);
    return this.wraps;
  }
}

function overflow(total: bigint): never {
  throw new StagelightError(
    'job-failed',
    `Integer overflow: a sum came to ${total}, which does not fit in 64 bits. ` +
      'Sum the values as numbers instead, as in sum(CAST(x AS DOUBLE)).',
  );
}
