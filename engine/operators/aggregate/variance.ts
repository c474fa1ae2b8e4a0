import type { Column } from '../../columns/batch.ts';
import { strided, withCapacity } from '../arrays.ts';
import { doubleColumn } from '../batches.ts';
import { nullsWhere, numbersOf, type Accumulator } from './accumulator.ts';

const COUNT = 0;
const MEAN = 1;
/** The sum of squared distances from the mean. */
const SQUARES = 2;
const STRIDE = 3;

/** Variance and deviation by Welford's updates, merged by Chan's formula. */
export class Variance implements Accumulator {
  private cells = new Float64Array(0);

  constructor(
    private readonly of: 'sample' | 'population',
    private readonly result: 'variance' | 'deviation',
  ) {}

  get bytes(): number {
    return this.cells.byteLength;
  }

  reserve(count: number): void {
    this.cells = withCapacity(this.cells, count * STRIDE);
  }

  add(groups: Int32Array, [column]: readonly Column[]): void {
    const { cells } = this;
    const values = numbersOf(column!);
    for (let row = 0; row < groups.length; row++) {
      const at = groups[row]! * STRIDE;
      const distance = values[row]! - cells[at + MEAN]!;
      const step = distance / ++cells[at + COUNT]!;
      cells[at + MEAN]! += step;
      cells[at + SQUARES]! += distance * (distance - step);
    }
  }

  merge(groups: Int32Array, states: readonly Column[]): void {
    const { cells } = this;
    const [counts, means, squares] = states.map(numbersOf);
    for (let row = 0; row < groups.length; row++) {
      if (counts![row] === 0) continue;
      const at = groups[row]! * STRIDE;
      const before = cells[at + COUNT]!;
      const share = counts![row]! / (cells[at + COUNT]! += counts![row]!);
      const distance = means![row]! - cells[at + MEAN]!;
      cells[at + MEAN]! += distance * share;
      cells[at + SQUARES]! += squares![row]! + before * share * distance * distance;
    }
  }

  states(count: number): Column[] {
    const parts = [COUNT, MEAN, SQUARES];
    return parts.map((part) => doubleColumn(strided(this.cells, part, STRIDE, count)));
  }

  results(count: number): Column {
    const { cells } = this;
    const lost = this.of === 'sample' ? 1 : 0;
    const values = new Float64Array(count);
    for (let group = 0; group < count; group++) {
      const variance = cells[group * STRIDE + SQUARES]! / (cells[group * STRIDE + COUNT]! - lost);
      values[group] = this.result === 'variance' ? variance : Math.sqrt(variance);
    }
    const nulls = nullsWhere(count, (group) => cells[group * STRIDE + COUNT]! <= lost);
    return doubleColumn(values, nulls);
  }
}
