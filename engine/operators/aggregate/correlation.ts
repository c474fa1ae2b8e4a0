import type { Column } from '../../columns/batch.ts';
import { strided, withCapacity } from '../arrays.ts';
import { doubleColumn } from '../batches.ts';
import { nullsWhere, numbersOf, type Accumulator } from './accumulator.ts';

const COUNT = 0;
const X_MEAN = 1;
const Y_MEAN = 2;
/** Sums of products of distances from the means. */
const XX = 3;
const YY = 4;
const XY = 5;
const STRIDE = 6;

/** Pearson's correlation, by Welford's updates. It is NULL where either side never varies. */
export class Correlation implements Accumulator {
  private cells = new Float64Array(0);

  get bytes(): number {
    return this.cells.byteLength;
  }

  reserve(count: number): void {
    this.cells = withCapacity(this.cells, count * STRIDE);
  }

  add(groups: Int32Array, args: readonly Column[]): void {
    const { cells } = this;
    const xs = numbersOf(args[0]!);
    const ys = numbersOf(args[1]!);
    for (let row = 0; row < groups.length; row++) {
      const at = groups[row]! * STRIDE;
      const share = 1 / ++cells[at + COUNT]!;
      const dx = xs[row]! - cells[at + X_MEAN]!;
      const dy = ys[row]! - cells[at + Y_MEAN]!;
      cells[at + X_MEAN]! += dx * share;
      cells[at + Y_MEAN]! += dy * share;
      cells[at + XX]! += (1 - share) * dx * dx;
      cells[at + YY]! += (1 - share) * dy * dy;
      cells[at + XY]! += (1 - share) * dx * dy;
    }
  }

  merge(groups: Int32Array, states: readonly Column[]): void {
    const { cells } = this;
    const [counts, xMeans, yMeans, xx, yy, xy] = states.map(numbersOf);
    for (let row = 0; row < groups.length; row++) {
      if (counts![row] === 0) continue;
      const at = groups[row]! * STRIDE;
      const before = cells[at + COUNT]!;
      const share = counts![row]! / (cells[at + COUNT]! += counts![row]!);
      const dx = xMeans![row]! - cells[at + X_MEAN]!;
      const dy = yMeans![row]! - cells[at + Y_MEAN]!;
      cells[at + X_MEAN]! += dx * share;
      cells[at + Y_MEAN]! += dy * share;
      cells[at + XX]! += xx![row]! + before * share * dx * dx;
      cells[at + YY]! += yy![row]! + before * share * dy * dy;
      cells[at + XY]! += xy![row]! + before * share * dx * dy;
    }
  }

  states(count: number): Column[] {
    const parts = [COUNT, X_MEAN, Y_MEAN, XX, YY, XY];
    return parts.map((part) => doubleColumn(strided(this.cells, part, STRIDE, count)));
  }

  results(count: number): Column {
    const { cells } = this;
    const scale = (group: number) =>
      Math.sqrt(cells[group * STRIDE + XX]! * cells[group * STRIDE + YY]!);
    const values = strided(cells, XY, STRIDE, count).map((xy, group) => xy / scale(group));
    const isMissing = (group: number) => cells[group * STRIDE + COUNT]! < 2 || scale(group) === 0;
    return doubleColumn(values, nullsWhere(count, isMissing));
  }
}
