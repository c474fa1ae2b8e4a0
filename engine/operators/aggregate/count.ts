import type { Column } from '../../columns/batch.ts';
import { integerColumn, numberColumn } from '../../columns/numbers.ts';
import type { Arena } from '../../kernels/arena.ts';
import { operatorKernels } from '../kernel/generated/operator.ts';
import type { Accumulator } from './accumulator.ts';
import { CellAccumulator, type Records } from './cells.ts';
import type { Tally } from './tally.ts';

export class Count extends CellAccumulator implements Accumulator {
  constructor(records?: Records) {
    super(1, records);
  }

  add(groups: Int32Array): void {
    operatorKernels().countRows(this.cells.values, this.cells.stride, groups, groups.length);
  }

  addTotals({ groups, sizes }: Tally): boolean {
    this.cells.addToCounts(groups, sizes);
    return true;
  }

  addSummary(rows: number): boolean {
    this.cells.values[0]! += rows;
    return true;
  }

  merge(groups: Int32Array, [counts]: readonly Column[]): void {
    this.cells.addToCounts(groups, counts!);
  }

  results(count: number, arena?: Arena): Column {
    const counts = this.cells.takeFields(count, arena)[0]!;
    return arena ? numberColumn('long', counts, null, arena) : integerColumn(counts);
  }
}
