import type { Column } from '../../columns/batch.ts';
import { doubleColumn } from '../../columns/numbers.ts';
import { operatorKernels } from '../kernel/generated/operator.ts';
import { nullsWhere, numbersOf, type Accumulator } from './accumulator.ts';
import { CellAccumulator, type Records } from './cells.ts';

/**
 * Pearson's correlation, which is NULL where either side never varies. A cell is a count, two means
 * and three sums of products of distances from them.
 */
export class Correlation extends CellAccumulator implements Accumulator {
  constructor(records?: Records) {
    super(6, records);
  }

  add(groups: Int32Array, args: readonly Column[]): void {
    const [xs, ys] = args.map(numbersOf);
    operatorKernels().addCorrelation(
      this.cells.values,
      this.cells.stride,
      groups,
      xs!,
      ys!,
      groups.length,
    );
  }

  merge(groups: Int32Array, states: readonly Column[]): void {
    const [counts, xMeans, yMeans, xx, yy, xy] = states.map(numbersOf);
    const fields = [counts!, xMeans!, yMeans!, xx!, yy!, xy!] as const;
    operatorKernels().mergeCorrelation(
      this.cells.values,
      this.cells.stride,
      groups,
      ...fields,
      groups.length,
    );
  }

  results(count: number): Column {
    const [counts, , , xx, yy, xy] = this.cells.takeFields(count);
    const scales = xx!.map((squares, group) => Math.sqrt(squares * yy![group]!));
    const values = xy!.map((products, group) => products / scales[group]!);
    const nulls = nullsWhere(count, (group) => counts![group]! < 2 || scales[group] === 0);
    return doubleColumn(values, nulls);
  }
}
