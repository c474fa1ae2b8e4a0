import type { Column } from '../../columns/batch.ts';
import { kernel } from '../kernel/kernel.ts';
import type { Accumulator } from './accumulator.ts';
import { CellAccumulator, type Records } from './cells.ts';

export class Count extends CellAccumulator implements Accumulator {
  constructor(records?: Records) {
    super(1, records);
  }

  add(groups: Int32Array): void {
    kernel().countRows(this.cells.values, this.cells.stride, groups, groups.length);
  }

  merge(groups: Int32Array, [counts]: readonly Column[]): void {
    this.cells.addToCounts(groups, counts!);
  }

  results(count: number): Column {
    return this.states(count)[0]!;
  }
}
