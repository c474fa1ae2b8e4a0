import type { Column } from '../../columns/batch.ts';
import { concatColumns } from '../../columns/concat.ts';
import { takeColumn, trimColumn } from '../../columns/select.ts';
import { countedRows, NO_ROW, pickedRank, takeOrFallBack, type PickCall } from './picks.ts';
import type { StoredFrames } from './stored-frames.ts';
import type { StoredPartition } from './stored-partition.ts';

/**
 * `pick` over a stored partition. Bounds and picked rows only move forward, so each of them needs one
 * block at a time, given how many counted rows lie before each block.
 */
export function storedPick(call: PickCall, partition: StoredPartition) {
  const ranks = [0];
  for (const { batch } of partition.pieces())
    ranks.push(ranks.at(-1)! + countedRows(call, batch).rows.length);
  const reader = () =>
    partition.blockReader(({ batch, start }) => ({ batch, start, ...countedRows(call, batch) }));
  const rankReader = () => {
    const read = reader();
    return (position: number) => {
      if (position === partition.size) return ranks.at(-1)!;
      const block = partition.blockAt(position);
      const { start, before } = read(block);
      return ranks[block]! + before[position - start]!;
    };
  };
  const [rankOfStart, rankOfEnd, read] = [rankReader(), rankReader(), reader()];
  let block = 0;

  /** The values of counted rows, by their ascending ranks. */
  function valuesAt(picked: number[]): Column[] {
    const parts: Column[] = [];
    for (let from = 0, to = 0; from < picked.length; from = to) {
      while (ranks[block + 1]! <= picked[from]!) block++;
      while (to < picked.length && picked[to]! < ranks[block + 1]!) to++;
      const { batch, rows } = read(block);
      const taken = Int32Array.from(picked.slice(from, to), (rank) => rows[rank - ranks[block]!]!);
      parts.push(trimColumn(takeColumn(batch.columns[call.column]!, taken)));
    }
    return parts;
  }

  return ({ starts, ends }: StoredFrames, fallback: Column): Column => {
    const picked: number[] = [];
    const sources = Int32Array.from(starts, (start, row) => {
      const rank = pickedRank(call, rankOfStart(start), rankOfEnd(ends[row]!));
      return rank === NO_ROW ? NO_ROW : picked.push(rank) - 1;
    });
    if (picked.length === 0) return fallback;
    return takeOrFallBack(concatColumns(valuesAt(picked)), sources, fallback);
  };
}
