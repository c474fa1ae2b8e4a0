import type { Column } from '../../columns/batch.ts';
import { keptColumn } from '../../columns/lending.ts';
import { doubleColumn } from '../../columns/numbers.ts';
import { withScratch, type Arena } from '../../kernels/arena.ts';
import { operatorKernels } from '../kernel/generated/operator.ts';
import { divideByCounts, nullsOfEmpty, numbersOf, type Accumulator } from './accumulator.ts';
import { Carries } from './carries.ts';
import { CellAccumulator, type Records } from './cells.ts';
import { fromUnits, toUnits } from './fixed-point.ts';
import type { Tally } from './tally.ts';

const HIGH = 1;
const LOW = 2;

/**
 * The sum or mean of doubles. `low` gathers the rounding errors of `high`, and the carry takes
 * whatever would be lost even so. The total is exact, so it does not depend on the order of the rows
 * or on how they were divided, and it is rounded once, at the end.
 */
export class NumberSum extends CellAccumulator implements Accumulator {
  private readonly carries = new Carries();

  constructor(
    private readonly result: 'sum' | 'mean',
    records?: Records,
  ) {
    super(3, records);
  }

  override get bytes(): number {
    return super.bytes + this.carries.bytes;
  }

  add(groups: Int32Array, [column]: readonly Column[]): void {
    this.addValues(groups, column!, 1);
  }

  addTotals(tally: Tally, [column]: readonly Column[]): boolean {
    const terms = tally.sumDoubles(numbersOf(column!));
    if (!terms) return false;
    this.cells.addToCounts(tally.groups, tally.sizes);
    for (const term of terms) this.addValues(tally.groups, term, 0);
    return true;
  }

  merge(groups: Int32Array, [counts, highs, lows, carries]: readonly Column[]): void {
    this.cells.addToCounts(groups, counts!);
    this.carries.merge(groups, carries!);
    for (const terms of [highs!, lows!]) this.addValues(groups, terms, 0);
  }

  override states(count: number, arena?: Arena): Column[] {
    return [...super.states(count, arena), this.carries.state(count, arena)];
  }

  results(count: number, arena?: Arena): Column {
    if (!arena) return withScratch((scratch) => keptColumn(this.results(count, scratch)));
    const [counts, sums, lows] = this.cells.takeFields(count, arena) as [
      Float64Array,
      Float64Array,
      Float64Array,
    ];
    for (const [group, carry] of this.carries.byGroup) {
      if (!Number.isFinite(sums[group])) continue;
      sums[group] = fromUnits(toUnits(sums[group]!) + toUnits(lows[group]!) + carry);
      lows[group] = 0;
    }
    operatorKernels().addDoubles(sums, lows, count);
    if (this.result === 'mean') divideByCounts(sums, counts);
    return doubleColumn(sums, nullsOfEmpty(counts));
  }

  /** Counts each row `weight` times. */
  private addValues(given: Int32Array, column: Column, weight: number): void {
    const { cells } = this;
    withScratch((scratch) => {
      const [groups, values] = [scratch.staged(given), scratch.staged(numbersOf(column))];
      for (let row = 0; row < groups.length; row++) {
        row = operatorKernels().sumNumbers(
          cells.values,
          cells.stride,
          groups,
          values,
          weight,
          row,
          groups.length,
        );
        if (row < groups.length) this.addWithCarry(groups[row]!, values[row]!);
      }
    });
  }

  /** Adds a value that the kernel could not. */
  private addWithCarry(group: number, value: number): void {
    const cells = this.cells.values;
    const at = this.cells.at(group);
    const high = cells[at + HIGH]!;
    const low = cells[at + LOW]!;
    const error = roundingError(high, value, high + value);
    const overflows = !Number.isFinite(error);
    if (overflows) return this.carries.add(group, toUnits(value));
    const [newHigh, newLow] = [high + value, low + error];
    this.carries.add(group, toUnits(roundingError(low, error, newLow)));
    // Moving what it can of `low` into `high` makes room there, so the next rows need no carry.
    const moved = Number.isFinite(newHigh + newLow) ? newHigh + newLow : newHigh;
    cells[at + HIGH] = moved;
    cells[at + LOW] = moved === newHigh ? newLow : roundingError(newHigh, newLow, moved);
  }
}

/** What `sum`, the rounded `a + b`, lacks (Knuth's two-sum). */
export function roundingError(a: number, b: number, sum: number): number {
  const bPart = sum - a;
  return a - (sum - bPart) + (b - bPart);
}
