import type { Column } from '../../columns/batch.ts';
import type { Arena } from '../../kernels/arena.ts';
import type { SortKey } from '../../plan/logical/logical.ts';
import { Cells } from '../aggregate/cells.ts';
import { operatorKernels } from '../kernel/generated/operator.ts';
import { orderKeysOf } from '../keys/order-keys.ts';

/**
 * A heap of each partition's best `size` scores so far. A score stands for a row's first sort key.
 * Unequal keys may share a score, so a row is only known to be out when its score is worse than
 * all of the heap's.
 */
export class RankHeaps extends Cells {
  /** With `isDense`, a heap holds each score once. */
  constructor(
    private readonly key: SortKey,
    private readonly size: number,
    private readonly isDense: boolean,
  ) {
    super(size);
  }

  /** The rows that are not out. If they are `new`, their scores then go into the heaps. */
  contenders(groups: Int32Array, columns: readonly Column[], rows: 'new' | 'seen', scratch: Arena) {
    const { key, size, values: heaps } = this;
    const column = columns[key.column]!;
    const [scores, listed] = [scratch.longs(groups.length), scratch.ints(groups.length)];
    operatorKernels().scoreValues(
      orderKeysOf(column, scratch),
      groups.length,
      key.descending,
      scores,
    );
    if (column.nulls)
      operatorKernels().scoreNulls(column.nulls, groups.length, key.nullsFirst, scores);
    const count = operatorKernels().listContenders(
      heaps,
      size,
      groups,
      scores,
      groups.length,
      listed,
    );
    if (rows === 'new')
      operatorKernels().offerScores(heaps, size, this.isDense, groups, scores, listed, count);
    return listed.subarray(0, count);
  }
}
