import type { WindowCall } from '../../plan/logical/logical.ts';
import type { Partitions } from './partitions.ts';

export type Ranking = 'row_number' | 'rank' | 'dense_rank';

export function isRanking(call: WindowCall): call is { kind: Ranking } {
  return call.kind === 'row_number' || call.kind === 'rank' || call.kind === 'dense_rank';
}

export function ranksOf(ranking: Ranking, { starts, repeats }: Partitions): Float64Array {
  const ranks = new Float64Array(repeats.length);
  const isDense = ranking === 'dense_rank';
  const sharesRanks = ranking !== 'row_number';
  for (let partition = 0; partition < starts.length - 1; partition++) {
    const start = starts[partition]!;
    for (let row = start, rank = 0; row < starts[partition + 1]!; row++) {
      if (!sharesRanks || repeats[row] === 0) rank = isDense ? rank + 1 : row - start + 1;
      ranks[row] = rank;
    }
  }
  return ranks;
}

/** The tile of the row at `position` among `size`. The first tiles take the rows left over. */
export function tileAt(position: number, size: number, tiles: number): number {
  const small = Math.floor(size / tiles);
  const larger = size % tiles;
  const rowsInLarger = larger * (small + 1);
  if (position < rowsInLarger) return Math.floor(position / (small + 1)) + 1;
  return larger + Math.floor((position - rowsInLarger) / small) + 1;
}

export function tilesOf(tiles: number, { starts, repeats }: Partitions): Float64Array {
  const values = new Float64Array(repeats.length);
  for (let partition = 0; partition < starts.length - 1; partition++) {
    const start = starts[partition]!;
    const size = starts[partition + 1]! - start;
    for (let i = 0; i < size; i++) values[start + i] = tileAt(i, size, tiles);
  }
  return values;
}
