// Percentiles over frames in O(n log n): the values are sorted once, and a tree counts which of
// their places are in the frame.
import type { Batch, Column, Integer } from '../../columns/batch.ts';
import { doubleColumn } from '../../columns/numbers.ts';
import { takeColumn } from '../../columns/select.ts';
import { columnOf, valueAt } from '../../columns/values.ts';
import type { AggregateCall } from '../../plan/logical/logical.ts';
import { nullsWhere, numbersOf } from '../aggregate/accumulator.ts';
import { positionOf } from '../aggregate/states.ts';
import { interpolate, interpolateWhole } from '../aggregate/percentile.ts';
import { sortRows } from '../sort/sort-rows.ts';
import type { Frames } from './frames.ts';
import { skippedRows } from './skipped-rows.ts';

/** The rows of a frame, by their values. A Fenwick tree over their places among all rows. */
class OrderedRows {
  size = 0;
  private readonly places: Int32Array;
  private readonly counts: Int32Array;

  constructor(private readonly sorted: Int32Array) {
    this.places = new Int32Array(sorted.length);
    for (let place = 0; place < sorted.length; place++) this.places[sorted[place]!] = place;
    this.counts = new Int32Array(2 ** (32 - Math.clz32(sorted.length)));
  }

  change(row: number, by: 1 | -1): void {
    const { counts } = this;
    for (let at = this.places[row]! + 1; at < counts.length; at += at & -at) counts[at]! += by;
    this.size += by;
  }

  /** The row that has `rank` others before it. */
  at(rank: number): number {
    const { counts } = this;
    let place = 0;
    for (let step = counts.length >> 1; step > 0; step >>= 1) {
      // Branch-free for: if (count <= rank) { place += step; rank -= count; }
      const count = counts[place + step]!;
      const passes = (count - rank - 1) >> 31;
      place += step & passes;
      rank -= count & passes;
    }
    return this.sorted[place]!;
  }
}

/** For each frame, the percentile's position (-1 if it is empty) and the rows on either side of it. */
function select(call: AggregateCall, batch: Batch, { starts, ends }: Frames) {
  const position = positionOf(call)!;
  const key = { column: call.args[0]!, descending: false, nullsFirst: true };
  const frame = new OrderedRows(sortRows(batch, [key]));
  const skipped = skippedRows(call, batch);
  const positions = new Float64Array(batch.length).fill(-1);
  const [lower, higher] = [new Int32Array(batch.length), new Int32Array(batch.length)];
  for (let row = 0, start = 0, end = 0; row < batch.length; row++) {
    for (; end < ends[row]!; end++) if (!skipped?.[end]) frame.change(end, 1);
    for (; start < starts[row]!; start++) if (!skipped?.[start]) frame.change(start, -1);
    if (frame.size === 0) continue;
    const at = (positions[row] = position(frame.size));
    lower[row] = frame.at(Math.floor(at));
    higher[row] = Number.isInteger(at) ? lower[row]! : frame.at(Math.ceil(at));
  }
  return { positions, lower, higher };
}

/** Null if the call is no percentile. */
export function slidingPercentile(
  call: AggregateCall,
  batch: Batch,
  frames: Frames,
): Column | null {
  if (!positionOf(call)) return null;
  const { positions, lower, higher } = select(call, batch, frames);
  const nulls = nullsWhere(batch.length, (row) => positions[row]! < 0);
  const column = batch.columns[call.args[0]!]!;
  if (column.kind !== 'double') {
    if (positions.every(Number.isInteger)) return { ...takeColumn(column, lower), nulls };
    const at = (rows: Int32Array, row: number) => valueAt(column, rows[row]!) as Integer;
    const results = Array.from(positions, (position, row) =>
      position < 0 ? null : interpolateWhole(position, at(lower, row), at(higher, row)),
    );
    return columnOf(call.type, results);
  }
  const values = numbersOf(column);
  // Adding 0 turns -0 into 0, as an aggregate's selection does.
  const results = positions.map((position, row) =>
    interpolate(position, values[lower[row]!]! + 0, values[higher[row]!]! + 0),
  );
  return doubleColumn(results, nulls);
}
