import type { Column } from '../../columns/batch.ts';
import { withCapacity } from '../arrays.ts';
import { doubleColumn } from '../batches.ts';
import { numbersOf, type Accumulator } from './accumulator.ts';

export class Count implements Accumulator {
  private counts = new Float64Array(0);

  get bytes(): number {
    return this.counts.byteLength;
  }

  reserve(count: number): void {
    this.counts = withCapacity(this.counts, count);
  }

  add(groups: Int32Array): void {
    const { counts } = this;
    if (counts.length === 1) counts[0]! += groups.length;
    else for (let row = 0; row < groups.length; row++) counts[groups[row]!]!++;
  }

  merge(groups: Int32Array, [state]: readonly Column[]): void {
    const { counts } = this;
    const others = numbersOf(state!);
    for (let row = 0; row < groups.length; row++) counts[groups[row]!]! += others[row]!;
  }

  states(count: number): Column[] {
    return [this.results(count)];
  }

  results(count: number): Column {
    return doubleColumn(this.counts.subarray(0, count));
  }
}
