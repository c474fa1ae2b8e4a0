// first_value, last_value and nth_value, and lag and lead with IGNORE NULLS: each gives the value of
// the nth of those rows of its frame that count.
import type { Batch, BooleanColumn, Column } from '../../columns/batch.ts';
import { concatColumns } from '../../columns/concat.ts';
import { takeColumn } from '../../columns/select.ts';
import type { WindowCall } from '../../plan/logical/logical.ts';
import { positionsOf } from '../arrays.ts';
import type { Frames } from './frames.ts';

export type PickCall = WindowCall & { kind: 'pick' };

export const NO_ROW = -1;

/** The rows of a batch that count, and how many of them lie before each row and before its end. */
export function countedRows({ only }: PickCall, { length, columns }: Batch) {
  const flags = new Uint8Array(length).fill(1);
  if (only !== undefined) {
    const { values, nulls } = columns[only] as BooleanColumn;
    for (let row = 0; row < length; row++) flags[row] = nulls?.[row] ? 0 : values[row]!;
  }
  const before = new Int32Array(length + 1);
  for (let row = 0; row < length; row++) before[row + 1] = before[row]! + flags[row]!;
  return { rows: positionsOf(flags, 1), before };
}

/** Which of the counted rows is picked, in a frame that has those from `start` up to `end`. */
export function pickedRank({ nth }: PickCall, start: number, end: number): number {
  const rank = nth > 0 ? start + nth - 1 : end + nth;
  return rank >= start && rank < end ? rank : NO_ROW;
}

/** The given rows of `column`. For `NO_ROW`, a row takes its own of the fallback, or else NULL. */
export function takeOrFallBack(column: Column, rows: Int32Array, fallback?: Column): Column {
  const { length } = rows;
  if (fallback) {
    const both = concatColumns([fallback, column]);
    return takeColumn(
      both,
      rows.map((source, row) => (source < 0 ? row : length + source)),
    );
  }
  const nulls = new Uint8Array(length);
  const sources = new Int32Array(length);
  for (let row = 0; row < length; row++) {
    sources[row] = rows[row]! < 0 ? row : rows[row]!;
    nulls[row] = rows[row]! < 0 ? 1 : (column.nulls?.[rows[row]!] ?? 0);
  }
  return { ...takeColumn(column, sources), nulls };
}

export function pick(call: PickCall, batch: Batch, { starts, ends }: Frames): Column {
  const { rows, before } = countedRows(call, batch);
  const sources = starts.map((start, row) => {
    const rank = pickedRank(call, before[start]!, before[ends[row]!]!);
    return rank === NO_ROW ? NO_ROW : rows[rank]!;
  });
  const fallback = call.fallback === undefined ? undefined : batch.columns[call.fallback];
  return takeOrFallBack(batch.columns[call.column]!, sources, fallback);
}
