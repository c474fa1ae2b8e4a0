import type { Column } from '../../columns/batch.ts';
import { doubleColumn } from '../batches.ts';
import { kernel } from '../kernel/kernel.ts';
import type { Accumulator } from './accumulator.ts';
import type { Records } from './cells.ts';
import { divideByCounts, ExactSum, nullsOfEmpty } from './exact-sum.ts';
import { fromUnits, toUnits } from './fixed-point.ts';

const HIGH = 1;
const LOW = 2;

/**
 * The sum or mean of doubles. `low` gathers the rounding errors of `high`, and the carry takes
 * whatever would be lost even so. The total is rounded once, at the end.
 */
export class NumberSum extends ExactSum implements Accumulator {
  constructor(
    private readonly result: 'sum' | 'mean',
    records?: Records,
  ) {
    super(2, kernel().sumNumbers, records);
  }

  results(count: number): Column {
    const [counts, sums, lows] = this.cells.takeFields(count) as [
      Float64Array,
      Float64Array,
      Float64Array,
    ];
    for (const [group, carry] of this.carries.byGroup) {
      if (!Number.isFinite(sums[group])) continue;
      sums[group] = fromUnits(toUnits(sums[group]!) + toUnits(lows[group]!) + carry);
      lows[group] = 0;
    }
    for (let group = 0; group < count; group++) sums[group]! += lows[group]!;
    if (this.result === 'mean') divideByCounts(sums, counts);
    return doubleColumn(sums, nullsOfEmpty(counts));
  }

  protected addWithCarry(group: number, value: number): void {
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
