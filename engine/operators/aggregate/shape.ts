import type { Column } from '../../columns/batch.ts';
import { doubleColumn } from '../../columns/numbers.ts';
import { operatorKernels } from '../kernel/generated/operator.ts';
import { nullsOfEmpty, numbersOf, type Accumulator } from './accumulator.ts';
import { CellAccumulator, type Records } from './cells.ts';

/**
 * Skewness and excess kurtosis, which are NULL where the values never vary. A cell is a count, a mean
 * and three sums of powers of distances from it.
 */
export class Shape extends CellAccumulator implements Accumulator {
  constructor(
    private readonly result: 'skewness' | 'kurtosis',
    records?: Records,
  ) {
    super(5, records);
  }

  add(groups: Int32Array, [column]: readonly Column[]): void {
    const { values, stride } = this.cells;
    operatorKernels().addShape(values, stride, groups, numbersOf(column!), groups.length);
  }

  merge(groups: Int32Array, states: readonly Column[]): void {
    const { values, stride } = this.cells;
    const [counts, means, m2, m3, m4] = states.map(numbersOf);
    const fields = [counts!, means!, m2!, m3!, m4!] as const;
    operatorKernels().mergeShape(values, stride, groups, ...fields, groups.length);
  }

  results(count: number): Column {
    const [counts, , m2, m3, m4] = this.cells.takeFields(count);
    const values = m2!.map((squares, group) =>
      this.result === 'skewness'
        ? (Math.sqrt(counts![group]!) * m3![group]!) / Math.sqrt(squares ** 3)
        : (counts![group]! * m4![group]!) / squares ** 2 - 3,
    );
    return doubleColumn(values, nullsOfEmpty(m2!));
  }
}
