import type { BooleanColumn, Column } from '../../columns/batch.ts';
import { withScratch } from '../../kernels/arena.ts';
import type { SqlType } from '../../model/sql-type.ts';
import { withSkipped, type Accumulator } from './accumulator.ts';
import { ChosenRows } from './chosen-rows.ts';

/** Each group's first or last value to arrive. Its states are that, and whether any has. */
export class EndRow extends ChosenRows implements Accumulator {
  constructor(
    type: SqlType,
    private readonly end: 'first' | 'last',
  ) {
    super([type]);
  }

  protected choose(groups: Int32Array, winners: Int32Array): number {
    const { pieceOf, rowOf } = this;
    const piece = this.pieces.length - 1;
    const keepsFirst = this.end === 'first';
    let count = 0;
    for (let row = 0; row < groups.length; row++) {
      const group = groups[row]!;
      if (group < 0 || (keepsFirst && pieceOf[group] !== 0)) continue;
      if (pieceOf[group] !== piece) winners[count++] = group;
      pieceOf[group] = piece;
      rowOf[group] = row;
    }
    return count;
  }

  merge(groups: Int32Array, [values, seen]: readonly Column[]): void {
    withScratch((scratch) =>
      this.add(withSkipped(groups, (seen as BooleanColumn).values, 0, scratch), [values!]),
    );
  }

  states(count: number): Column[] {
    const values = new Uint8Array(count).map((_, group) => +(this.pieceOf[group] !== 0));
    return [this.results(count), { kind: 'boolean', values, nulls: null }];
  }
}
