import type { Batch } from '../../columns/batch.ts';
import type { SortKey, WindowSpec } from '../../plan/logical.ts';
import { doubleColumn, sinkOf } from '../batches.ts';
import type { Memory, Sink } from '../operator.ts';
import { compareRows } from '../sort/compare.ts';
import { Sort } from '../sort/sort.ts';
import type { Ranking } from './ranking.ts';

/**
 * Adds rankings to partitions of any size: the rows go through a sort that can spill, and each is
 * then compared with the one before it. Does not finish `next`.
 */
export function streamedRanks(
  { partitionBy, orderBy }: WindowSpec,
  rankings: readonly Ranking[],
  next: Sink,
  memory: Memory,
): Sink {
  const partitionKeys = partitionBy.map((column): SortKey => ({
    column,
    descending: false,
    nullsFirst: true,
  }));
  const current: Record<Ranking, number> = { row_number: 0, rank: 0, dense_rank: 0 };
  let previous: Batch | null = null;

  function advance(batch: Batch, row: number): void {
    const before = row > 0 ? batch : previous;
    const beforeRow = (row > 0 ? row : (before?.length ?? 0)) - 1;
    const differs = (keys: readonly SortKey[]) =>
      !before || compareRows(keys, before.columns, beforeRow, batch.columns, row) !== 0;
    if (differs(partitionKeys)) current.row_number = current.dense_rank = 0;
    if (++current.row_number > 1 && !differs(orderBy)) return;
    current.rank = current.row_number;
    current.dense_rank++;
  }

  function pushRanked(batch: Batch): void {
    const ranks = rankings.map(() => doubleColumn(new Float64Array(batch.length)));
    for (let row = 0; row < batch.length; row++) {
      advance(batch, row);
      rankings.forEach((ranking, i) => (ranks[i]!.values[row] = current[ranking]));
    }
    previous = batch;
    next.push({ length: batch.length, columns: [...batch.columns, ...ranks] });
  }

  const keys = [...partitionKeys, ...orderBy];
  return new Sort(keys, sinkOf(pushRanked), memory);
}
