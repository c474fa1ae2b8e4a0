import type { Column } from '../../columns/batch.ts';
import type { SortKey } from '../../plan/logical.ts';
import { numbersOf } from '../aggregate/accumulator.ts';
import { ScratchInts, withCapacity } from '../arrays.ts';

const rowScratch = new ScratchInts();

/**
 * Each partition's best `size` scores so far, as a heap with the worst on top. A score is a row's
 * first sort key as a number, lower for better. Unequal keys may share a score, so a row is only
 * known to be out when its score is worse than the top.
 */
export class RankHeaps {
  private heaps = new Float64Array(0);
  private scores = new Float64Array(0);

  /** With `isDense`, a heap holds each score once. */
  constructor(
    private readonly key: SortKey,
    private readonly size: number,
    private readonly isDense: boolean,
  ) {}

  get bytes(): number {
    return this.heaps.byteLength;
  }

  reserve(partitions: number): void {
    const filled = this.heaps.length;
    this.heaps = withCapacity(this.heaps, partitions * this.size).fill(Infinity, filled);
  }

  /** Takes in rows, and gives those that are not out yet. Valid until the next call. */
  offer(groups: Int32Array, columns: readonly Column[]): Int32Array {
    const scores = this.scoresOf(columns);
    const rows = this.notOut(groups, scores);
    const { heaps, size } = this;
    let count = 0;
    for (let i = 0; i < rows.length; i++) {
      const row = rows[i]!;
      const top = groups[row]! * size;
      if (scores[row]! < heaps[top]!) this.replaceTop(top, scores[row]!);
      else if (scores[row]! > heaps[top]!) continue;
      rows[count++] = row;
    }
    return rows.subarray(0, count);
  }

  /** Of rows that were offered before, those that are still not out. */
  survivors(groups: Int32Array, columns: readonly Column[]): Int32Array {
    return this.notOut(groups, this.scoresOf(columns));
  }

  private notOut(groups: Int32Array, scores: Float64Array): Int32Array {
    const { heaps, size } = this;
    const rows = rowScratch.take(groups.length);
    let count = 0;
    for (let row = 0; row < groups.length; row++) {
      rows[count] = row;
      count += +(scores[row]! <= heaps[groups[row]! * size]!);
    }
    return rows.subarray(0, count);
  }

  private scoresOf(columns: readonly Column[]): Float64Array {
    const { column, descending, nullsFirst } = this.key;
    const values = numbersOf(columns[column]!);
    const scores = (this.scores = withCapacity(this.scores, values.length));
    const sign = descending ? -1 : 1;
    for (let row = 0; row < values.length; row++) {
      scores[row] = sign * (Number.isNaN(values[row]) ? Infinity : values[row]!);
    }
    columns[column]!.nulls?.forEach((isNull, row) => {
      if (isNull) scores[row] = nullsFirst ? -Infinity : Infinity;
    });
    return scores;
  }

  private replaceTop(top: number, score: number): void {
    const { heaps, size } = this;
    if (this.isDense) for (let i = 1; i < size; i++) if (heaps[top + i] === score) return;
    let at = 0;
    for (let child = 1; child < size; child = at * 2 + 1) {
      if (child + 1 < size && heaps[top + child + 1]! > heaps[top + child]!) child++;
      if (heaps[top + child]! <= score) break;
      heaps[top + at] = heaps[top + child]!;
      at = child;
    }
    heaps[top + at] = score;
  }
}
