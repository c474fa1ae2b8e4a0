import type { Column } from '../../columns/batch.ts';
import { doubleColumn } from '../../columns/numbers.ts';
import type { PairStatistic } from '../../expressions/aggregates.ts';
import { operatorKernels } from '../kernel/generated/operator.ts';
import { nullsWhere, numbersOf, type Accumulator } from './accumulator.ts';
import { CellAccumulator, type Records } from './cells.ts';

/** As in a regression, y is the first argument and x the second. */
type Moments = Record<'n' | 'yMean' | 'xMean' | 'yy' | 'xx' | 'xy', number>;

const STATISTICS: Record<PairStatistic, (moments: Moments) => number | null> = {
  corr: ({ n, xx, yy, xy }) => (n < 2 || xx * yy === 0 ? null : xy / Math.sqrt(xx * yy)),
  covar_pop: ({ n, xy }) => xy / n,
  covar_samp: ({ n, xy }) => (n < 2 ? null : xy / (n - 1)),
  regr_slope: ({ xx, xy }) => (xx === 0 ? null : xy / xx),
  regr_intercept: ({ xMean, yMean, xx, xy }) => (xx === 0 ? null : yMean - (xy / xx) * xMean),
  regr_r2: ({ xx, yy, xy }) => (xx === 0 ? null : yy === 0 ? 1 : (xy * xy) / (xx * yy)),
  regr_sxx: ({ xx }) => xx,
  regr_sxy: ({ xy }) => xy,
  regr_syy: ({ yy }) => yy,
};

/**
 * Correlation, covariance and linear regression. A cell is a count, two means and three sums of
 * products of distances from them.
 */
export class Correlation extends CellAccumulator implements Accumulator {
  constructor(
    private readonly result: PairStatistic,
    records?: Records,
  ) {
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
    const [counts, firstMeans, secondMeans, firsts, seconds, both] = this.cells.takeFields(count);
    const statistic = STATISTICS[this.result];
    const values = new Float64Array(count);
    const nulls = nullsWhere(count, (group) => {
      const n = counts![group]!;
      const [yMean, xMean] = [firstMeans![group]!, secondMeans![group]!];
      const [yy, xx, xy] = [firsts![group]!, seconds![group]!, both![group]!];
      const value = n === 0 ? null : statistic({ n, yMean, xMean, yy, xx, xy });
      values[group] = value ?? 0;
      return value === null;
    });
    return doubleColumn(values, nulls);
  }
}
