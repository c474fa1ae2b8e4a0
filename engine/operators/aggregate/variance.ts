import type { Column } from '../../columns/batch.ts';
import { doubleColumn } from '../../columns/numbers.ts';
import { operatorKernels } from '../kernel/generated/operator.ts';
import { nullsWhere, numbersOf, type Accumulator } from './accumulator.ts';
import { CellAccumulator, type Records } from './cells.ts';

/** Variance and deviation. A cell is a count, a mean and the sum of squared distances from it. */
export class Variance extends CellAccumulator implements Accumulator {
  constructor(
    private readonly of: 'sample' | 'population',
    private readonly result: 'variance' | 'deviation',
    records?: Records,
  ) {
    super(3, records);
  }

  add(groups: Int32Array, [column]: readonly Column[]): void {
    operatorKernels().addVariance(
      this.cells.values,
      this.cells.stride,
      groups,
      numbersOf(column!),
      groups.length,
    );
  }

  merge(groups: Int32Array, states: readonly Column[]): void {
    const [counts, means, squares] = states.map(numbersOf);
    operatorKernels().mergeVariance(
      this.cells.values,
      this.cells.stride,
      groups,
      counts!,
      means!,
      squares!,
      groups.length,
    );
  }

  results(count: number): Column {
    const [counts, , squares] = this.cells.takeFields(count);
    const lost = this.of === 'sample' ? 1 : 0;
    const variances = squares!.map((sum, group) => sum / (counts![group]! - lost));
    const nulls = nullsWhere(count, (group) => counts![group]! <= lost);
    return doubleColumn(this.result === 'variance' ? variances : variances.map(Math.sqrt), nulls);
  }
}
