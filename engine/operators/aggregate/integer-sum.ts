import type { Column, LongColumn } from '../../columns/batch.ts';
import { doublesOf, longColumn, longsOf, sizeBound } from '../../columns/numbers.ts';
import { fail } from '../../expressions/failure.ts';
import { cleared, withScratch, type Arena } from '../../kernels/arena.ts';
import { operatorKernels } from '../kernel/generated/operator.ts';
import { asLongs, Cells, type Records } from './cells.ts';
import type { Tally } from './tally.ts';

/** A group's total is `wraps * 2^64 + sums`. There are no `wraps` if all would be 0. */
export interface Totals {
  counts: Float64Array;
  sums: BigInt64Array;
  wraps: BigInt64Array | null;
}

const hasNonZero = (values: BigInt64Array) =>
  operatorKernels().hasNonZero(values, values.length) === 1;

/**
 * The exact total of 64-bit integers, however large. A cell is a count and a sum that wraps around,
 * both as longs. How often it has wrapped is counted apart, from when it first could have.
 */
export class IntegerSum {
  private readonly cells: Cells;
  private wraps: Cells | null = null;
  private count = 0;
  /** No sum is further from 0 than this. */
  private reach = 0;
  private hasLargeValues = false;

  constructor(records?: Records) {
    this.cells = new Cells(2, records);
  }

  get bytes(): number {
    return this.cells.bytes + (this.wraps?.bytes ?? 0);
  }

  reserve(count: number): void {
    this.count = count;
    this.cells.reserve(count);
  }

  add(groups: Int32Array, column: Column): void {
    withScratch((scratch) => this.addValues(groups, scratch.staged(longsOf(column, scratch)), 1));
  }

  addTotals(tally: Tally, column: Column): boolean {
    return withScratch((scratch) => {
      const values = scratch.staged(longsOf(column, scratch));
      const { groups } = tally;
      if (tally.isOneGroup) {
        this.merge(groups, [tally.counts, ...tally.total(values)]);
        return true;
      }
      const sums = this.hasLargeValues ? undefined : tally.sumLongs(values);
      this.hasLargeValues = !sums;
      if (!sums) return false;
      const { values: cells, stride } = this.cells;
      operatorKernels().addToLongs(cells, stride, groups, tally.counts.values, groups.length);
      this.addValues(groups, sums, 0);
      return true;
    });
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
  states(count: number, arena?: Arena): Column[] {
    const [counts, sums, wraps] = this.takeFields(count, arena);
    const narrow = arena ? cleared(arena.ints(count)) : new Int32Array(count);
    wraps?.values.forEach((times, group) => {
      narrow[group] = Number(times);
      if (BigInt(narrow[group]) !== times)
        fail(`A sum passed ${times << 64n}, and cannot be kept.`);
    });
    return [counts, sums, { kind: 'int', values: narrow, nulls: null }];
  }

  /** Ends the sum. The totals are lent from `arena`. */
  totals(count: number, arena: Arena): Totals {
    const [counts, sums, wraps] = this.takeFields(count, arena);
    return {
      counts: doublesOf(counts, arena),
      sums: sums.values,
      wraps: wraps && hasNonZero(wraps.values) ? wraps.values : null,
    };
  }

  private takeFields(count: number, arena?: Arena) {
    const wraps = this.wraps ? this.wrapCells().takeFields(count, arena) : [];
    const fields = [...this.cells.takeFields(count, arena), ...wraps].map((field) =>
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
