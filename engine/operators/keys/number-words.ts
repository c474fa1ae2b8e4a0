import type { Column, DoubleColumn, LongColumn } from '../../columns/batch.ts';
import { copyOf } from '../../columns/bytes.ts';
import { doubleColumn } from '../batches.ts';
import type { Arena } from '../kernel/arena.ts';
import { kernel } from '../kernel/kernel.ts';
import { HashedTuples } from './hashed-tuples.ts';
import { Lanes, type WordEncoder } from './words.ts';

/**
 * Numbers, integers, dates and timestamps. Most integers are their own word; every other value's
 * word is its place in a table of 64-bit values.
 */
export class NumberWords implements WordEncoder {
  private readonly wide: HashedTuples;

  constructor(
    arena: Arena,
    private readonly isInteger: boolean,
  ) {
    this.wide = new HashedTuples(arena, 2);
  }

  encode(column: Column, lane: Int32Array, add: boolean, scratch: Arena): void {
    const { isInteger } = this;
    const { nulls } = column;
    const rows = lane.length;
    let values = scratch.staged((column as DoubleColumn | LongColumn).values);
    if (values instanceof Float64Array) {
      if (isInteger && kernel().inlineWords(values, rows, lane)) return;
      const bits = scratch.longs(rows);
      if (isInteger) kernel().doublesToLongs(values, rows, bits);
      else kernel().doublesToBits(values, rows, 0n, bits);
      values = bits;
    }
    const [halves, wideRows] = [new Lanes(2, rows, scratch), scratch.ints(rows)];
    const { words, pitch } = halves;
    const count = kernel().pickWide(values, nulls, rows, isInteger, lane, words, pitch, wideRows);
    const ids = scratch.ints(count);
    this.wide.lookUp(halves, ids, add);
    kernel().wideWords(ids, wideRows, count, lane);
  }

  decode(lane: Int32Array, scratch: Arena): Column {
    const rows = lane.length;
    const values = scratch.doubles(rows);
    if (this.wide.size === 0) {
      kernel().fromDistances(lane, rows, 0, values);
    } else if (this.isInteger) {
      const longs = scratch.longs(rows);
      kernel().decodeWide(lane, rows, this.wide.tuples, longs);
      const fits = kernel().longsToDoubles(longs, rows, values);
      if (!fits) return { kind: 'long', values: copyOf(longs), nulls: null };
    } else {
      kernel().decodeWide(lane, rows, this.wide.tuples, values);
      kernel().bitsToDoubles(values, rows);
    }
    return doubleColumn(copyOf(values));
  }
}
