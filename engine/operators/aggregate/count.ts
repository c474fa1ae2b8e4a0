import type { Column } from '../../columns/batch.ts';
import { kernel } from '../kernel/kernel.ts';
import type { Accumulator } from './accumulator.ts';
import { CellAccumulator } from './cells.ts';

export class Count extends CellAccumulator implements Accumulator {
  constructor() {
    super(1);
  }

  add(groups: Int32Array): void {
    kernel().countRows(this.cells.values, groups, groups.length);
  }

  merge(groups: Int32Array, [counts]: readonly Column[]): void {
    this.cells.addToField(0, groups, counts!);
  }

  results(count: number): Column {
    return this.states(count)[0]!;
  }
}
