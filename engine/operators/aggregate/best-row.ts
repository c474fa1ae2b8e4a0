import { isNumbers, type Column } from '../../columns/batch.ts';
import { doublesOf } from '../../columns/numbers.ts';
import type { Arena } from '../../kernels/arena.ts';
import type { SqlType } from '../../model/sql-type.ts';
import type { SortKey } from '../../plan/logical/logical.ts';
import { withCapacity } from '../arrays.ts';
import { compareRows } from '../sort/compare.ts';
import type { Accumulator } from './accumulator.ts';
import { ChosenRows } from './chosen-rows.ts';

/**
 * Keeps each group's first row in the order of `keys`. This is min and max for any type, and min_by
 * and max_by. NULLs must sort last, since a group starts with a row of them.
 */
export class BestRow extends ChosenRows implements Accumulator {
  /** The first key of each group's best row, rounded to a double; NaN if it is no number. */
  private bounds = new Float64Array(0);

  constructor(
    types: readonly SqlType[],
    private readonly keys: readonly SortKey[],
  ) {
    super(types);
  }

  override get bytes(): number {
    return super.bytes + this.bounds.byteLength;
  }

  override reserve(count: number): void {
    super.reserve(count);
    const filled = this.bounds.length;
    this.bounds = withCapacity(this.bounds, count).fill(NaN, filled);
  }

  protected choose(groups: Int32Array, winners: Int32Array, scratch: Arena): number {
    const { pieces, pieceOf, rowOf, bounds, keys } = this;
    const piece = pieces.length - 1;
    const { columns } = pieces[piece]!;
    const first = columns[keys[0]!.column]!;
    const doubles = isNumbers(first) ? doublesOf(first, scratch) : null;
    const sign = keys[0]!.descending ? -1 : 1;
    let count = 0;
    for (let row = 0; row < groups.length; row++) {
      const group = groups[row]!;
      const bound = doubles ? doubles[row]! * sign : NaN;
      if (group < 0 || bound > bounds[group]!) continue;
      const best = pieces[pieceOf[group]!]!.columns;
      if (compareRows(keys, columns, row, best, rowOf[group]!) >= 0) continue;
      if (pieceOf[group] !== piece) winners[count++] = group;
      pieceOf[group] = piece;
      rowOf[group] = row;
      bounds[group] = first.nulls?.[row] ? NaN : bound;
    }
    return count;
  }

  merge(groups: Int32Array, states: readonly Column[]): void {
    this.add(groups, states);
  }

  states(count: number): Column[] {
    return this.chosen(count);
  }
}
