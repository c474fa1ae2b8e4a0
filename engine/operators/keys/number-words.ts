import type { Column } from '../../columns/batch.ts';
import type { StorageKind } from '../../columns/storage.ts';
import type { Arena } from '../../kernels/arena.ts';
import { vectorKernels } from '../../kernels/vectors/generated/vector.ts';
import { operatorKernels } from '../kernel/generated/operator.ts';
import { HashedTuples } from './hashed-tuples.ts';
import { columnOfKeys, orderKeysOf } from './order-keys.ts';
import { Lanes, type WordEncoder } from './words.ts';

/**
 * Whatever is stored as numbers. Most integers are their own word; every other value's
 * word is its place in a table of 64-bit values.
 */
export class NumberWords implements WordEncoder {
  private readonly wide: HashedTuples;

  constructor(
    arena: Arena,
    private readonly storage: StorageKind,
  ) {
    this.wide = new HashedTuples(arena, 2);
  }

  encode(column: Column, lane: Int32Array, add: boolean, scratch: Arena): void {
    const isInteger = this.storage !== 'double';
    const { nulls } = column;
    const rows = lane.length;
    const values = scratch.staged(orderKeysOf(column, scratch));
    if (isInteger && operatorKernels().inlineWords(values, rows, lane)) return;
    const [halves, wideRows] = [new Lanes(2, rows, scratch), scratch.ints(rows)];
    const { words, pitch } = halves;
    const count = operatorKernels().pickWide(
      values,
      nulls,
      rows,
      isInteger,
      lane,
      words,
      pitch,
      wideRows,
    );
    const ids = scratch.ints(count);
    this.wide.lookUp(halves, ids, add);
    operatorKernels().wideWords(ids, wideRows, count, lane);
  }

  decode(lane: Int32Array, scratch: Arena): Column {
    const keys = scratch.longs(lane.length);
    if (this.wide.size === 0) vectorKernels().intsToLongs(lane, lane.length, keys);
    else operatorKernels().decodeWide(lane, lane.length, this.wide.tuples, keys);
    return columnOfKeys(this.storage, keys, null);
  }
}
