import type { Column } from '../../columns/batch.ts';
import { asLongs } from '../../columns/concat.ts';
import { StagelightError } from '../../model/errors.ts';
import { doubleColumn } from '../batches.ts';
import { kernel } from '../kernel/kernel.ts';
import type { Accumulator } from './accumulator.ts';
import type { Records } from './cells.ts';
import { divideByCounts, ExactSum, nullsOfEmpty } from './exact-sum.ts';

const COUNT = 0;
const SUM = 1;

/** The sum or mean of integers. Only the total must fit in 64 bits, not the sums on the way. */
export class IntegerSum extends ExactSum implements Accumulator {
  /** No sum is further from 0 than this. */
  private reach = 0;

  constructor(
    private readonly result: 'sum' | 'mean',
    records?: Records,
  ) {
    super(1, kernel().sumIntegers, records);
  }

  override add(groups: Int32Array, args: readonly Column[]): void {
    const column = args[0]!;
    if (column.kind !== 'long') return super.add(groups, args);
    groups.forEach((group, row) => {
      if (group < 0) return;
      this.carries.add(group, column.values[row]!);
      this.cells.values[this.cells.at(group) + COUNT]!++;
    });
  }

  results(count: number): Column {
    const [counts, sums] = this.cells.takeFields(count) as [Float64Array, Float64Array];
    const nulls = nullsOfEmpty(counts);
    const carries = this.carries.byGroup;
    if (this.result === 'mean') {
      for (const [group, carry] of carries) sums[group] = Number(BigInt(sums[group]!) + carry);
      divideByCounts(sums, counts);
    } else if (carries.size > 0) {
      const values = asLongs(doubleColumn(sums));
      for (const [group, carry] of carries) values[group] = checkedTotal(values[group]! + carry);
      return { kind: 'long', values, nulls };
    }
    return doubleColumn(sums, nulls);
  }

  protected override addStaged(groups: Int32Array, values: Float64Array, weight: number): void {
    const { cells } = this;
    this.reach += kernel().sumMagnitudes(values, groups.length);
    if (!(this.reach <= Number.MAX_SAFE_INTEGER)) return super.addStaged(groups, values, weight);
    kernel().sumSmallIntegers(cells.values, cells.stride, groups, values, weight, groups.length);
  }

  protected addWithCarry(group: number, value: number): void {
    const cells = this.cells.values;
    this.carries.add(group, BigInt(cells[this.cells.at(group) + SUM]!) + BigInt(value));
    cells[this.cells.at(group) + SUM] = 0;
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
