import type { Column } from '../../columns/batch.ts';
import { longColumn, longsOf } from '../../columns/numbers.ts';
import { withScratch } from '../../kernels/arena.ts';
import { operatorKernels } from '../kernel/generated/operator.ts';
import { nullsOfEmpty, withSkipped, type Accumulator } from './accumulator.ts';
import { asLongs, CellAccumulator, type Records } from './cells.ts';

/** The AND, OR or XOR of integers. A cell is a count and the bits so far; for AND, their complement. */
export class Bits extends CellAccumulator implements Accumulator {
  constructor(
    private readonly operation: 'and' | 'or' | 'xor',
    records?: Records,
  ) {
    super(2, records);
  }

  add(groups: Int32Array, [column]: readonly Column[]): void {
    const { cells, operation } = this;
    withScratch((scratch) =>
      operatorKernels().combineBits(
        cells.values,
        cells.stride,
        groups,
        longsOf(column!, scratch),
        operation === 'and' ? -1n : 0n,
        operation === 'xor',
        groups.length,
      ),
    );
  }

  merge(groups: Int32Array, states: readonly Column[]): void {
    withScratch((scratch) => this.add(withSkipped(groups, states[0]!.nulls, 1, scratch), states));
  }

  override states(count: number): Column[] {
    return [this.results(count)];
  }

  results(count: number): Column {
    const [counts, bits] = this.cells.takeFields(count);
    const values = asLongs(bits!);
    const combined = this.operation === 'and' ? values.map((value) => ~value) : values;
    return longColumn(combined, nullsOfEmpty(counts!));
  }
}
