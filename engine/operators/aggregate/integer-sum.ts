import type { Column } from '../../columns/batch.ts';
import { asLongs } from '../../columns/concat.ts';
import { StagelightError } from '../../model/errors.ts';
import { doubleColumn } from '../batches.ts';
import { kernel } from '../kernel/kernel.ts';
import type { Accumulator } from './accumulator.ts';
import { divideByCounts, ExactSum, nullsOfEmpty } from './exact-sum.ts';

const COUNT = 0;
const SUM = 1;
const WIDTH = 2;

/** The sum or mean of integers. Only the total must fit in 64 bits, not the sums on the way. */
export class IntegerSum extends ExactSum implements Accumulator {
  constructor(private readonly result: 'sum' | 'mean') {
    super(1, kernel().sumIntegers);
  }

  override add(groups: Int32Array, args: readonly Column[]): void {
    const column = args[0]!;
    if (column.kind !== 'long') return super.add(groups, args);
    groups.forEach((group, row) => {
      if (group < 0) return;
      this.carries.add(group, column.values[row]!);
      this.cells.values[group * WIDTH + COUNT]!++;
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

  protected addWithCarry(group: number, value: number): void {
    const cells = this.cells.values;
    this.carries.add(group, BigInt(cells[group * WIDTH + SUM]!) + BigInt(value));
    cells[group * WIDTH + SUM] = 0;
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
