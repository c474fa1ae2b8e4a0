import type { Column, DoubleColumn, LongColumn } from '../../columns/batch.ts';
import { halvesOf } from '../arrays.ts';
import { doubleColumn } from '../batches.ts';
import type { Arena } from '../kernel/arena.ts';
import { kernel } from '../kernel/kernel.ts';
import { HashedTuples } from './hashed-tuples.ts';
import type { Lane, WordEncoder } from './words.ts';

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

  encode(column: Column, { words, width, rows }: Lane, add: boolean, scratch: Arena): void {
    const { values, nulls } = column as DoubleColumn | LongColumn;
    const { isInteger } = this;
    const bits = scratch.join([values]);
    if (bits instanceof Float64Array) {
      if (!isInteger) kernel().doublesToBits(bits, rows, bits);
      else if (kernel().inlineWords(bits, rows, words, width)) return;
      else kernel().doublesToLongs(bits, rows, bits);
    }
    const wideRows = scratch.ints(rows);
    const count = kernel().pickWide(bits, nulls, rows, isInteger, words, width, wideRows);
    const ids = scratch.ints(count);
    this.wide.lookUp(halvesOf(bits), ids, add);
    kernel().wideWords(ids, wideRows, count, words, width);
  }

  decode({ words, width, rows }: Lane, scratch: Arena): Column {
    const values = scratch.doubles(rows);
    if (this.wide.size === 0) {
      kernel().intsToDoubles(words, width, rows, values);
    } else if (this.isInteger) {
      const longs = scratch.longs(rows);
      kernel().decodeWide(words, width, rows, this.wide.tuples, longs);
      const fits = kernel().longsToDoubles(longs, rows, values);
      if (!fits) return { kind: 'long', values: longs.slice(), nulls: null };
    } else {
      kernel().decodeWide(words, width, rows, this.wide.tuples, values);
      kernel().bitsToDoubles(values, rows);
    }
    return doubleColumn(values.slice());
  }
}
