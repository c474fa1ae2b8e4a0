import type { Column, NumberColumn } from '../../columns/batch.ts';
import type { StorageKind } from '../../columns/storage.ts';
import type { Arena } from '../../kernels/arena.ts';
import { vectorKernels } from '../../kernels/vectors/generated/vector.ts';
import { operatorKernels } from '../kernel/generated/operator.ts';
import { HashedTuples } from './hashed-tuples.ts';
import { lentColumnOfKeys, orderKeysOf } from './order-keys.ts';
import { Lanes, type NumberingEncoder } from './words.ts';

/**
 * Whatever is stored as numbers. Most integers are their own word; every other value's
 * word is its place in a table of 64-bit values.
 */
export class NumberWords implements NumberingEncoder {
  private readonly wide: HashedTuples;
  /** Whether small integers stand for themselves. */
  private inlines: boolean;

  constructor(
    arena: Arena,
    readonly storage: StorageKind,
  ) {
    this.wide = new HashedTuples(arena, 2);
    this.inlines = storage !== 'double';
  }

  get size(): number {
    return this.wide.size;
  }

  reserve(size: number): void {
    this.wide.reserve(size);
  }

  /** Before the first `encode`: if these values need the table, every value goes there, and its place is its number. */
  prefersTable(column: Column, scratch: Arena): boolean {
    const { length } = (column as NumberColumn).values;
    this.inlines &&=
      operatorKernels().inlineWords(orderKeysOf(column, scratch), length, scratch.ints(length)) ===
      1;
    return !this.inlines;
  }

  number(column: Column, ids: Int32Array, add: boolean, scratch: Arena): void {
    const halves = new Lanes(2, ids.length, scratch);
    operatorKernels().keyHalves(
      orderKeysOf(column, scratch),
      ids.length,
      halves.lane(0),
      halves.lane(1),
    );
    this.wide.lookUp(halves, ids, add);
  }

  numbered(lane: Int32Array): void {
    vectorKernels().fillSequence(lane, 0, lane.length);
    operatorKernels().wideWords(lane, lane, lane.length, lane);
  }

  encode(column: Column, lane: Int32Array, add: boolean, scratch: Arena): void {
    const { inlines } = this;
    const { nulls } = column;
    const rows = lane.length;
    const values = scratch.staged(orderKeysOf(column, scratch));
    if (inlines && operatorKernels().inlineWords(values, rows, lane)) return;
    const [halves, wideRows] = [new Lanes(2, rows, scratch), scratch.ints(rows)];
    const { words, pitch } = halves;
    const count = operatorKernels().pickWide(
      values,
      nulls,
      rows,
      inlines,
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
    return lentColumnOfKeys(this.storage, keys);
  }
}
