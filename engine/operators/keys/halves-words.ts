import type { Column } from '../../columns/batch.ts';
import { gatherColumn } from '../../columns/lending.ts';
import type { Arena } from '../../kernels/arena.ts';
import { vectorKernels } from '../../kernels/vectors/generated/vector.ts';
import { operatorKernels } from '../kernel/generated/operator.ts';
import type { NumberWords } from './number-words.ts';
import { lentColumnOfKeys, orderKeysOf } from './order-keys.ts';
import type { WordEncoder } from './words.ts';

/**
 * Numbers that need 64 bits, as two words, which spares a look-up for each row. The few whose upper half
 * would read as NULL have a mark in its place, and their word in `marked` as the lower half.
 */
export class HalvesWords implements WordEncoder {
  readonly hasSecondWord = true;
  private hasMarked = false;

  constructor(private readonly marked: NumberWords) {}

  encode(column: Column, highs: Int32Array, add: boolean, scratch: Arena, lows: Int32Array): void {
    const { length } = highs;
    const keys = orderKeysOf(column, scratch);
    if (!operatorKernels().splitKeys(keys, column.nulls, length, highs, lows)) return;
    const rows = this.markedRows(highs, scratch);
    const words = scratch.ints(rows.length);
    this.marked.encode(gatherColumn(column, rows, scratch), words, add, scratch);
    vectorKernels().scatterValues(words, 4, rows, rows.length, lows);
    this.hasMarked = true;
  }

  decode(highs: Int32Array, scratch: Arena, lows: Int32Array): Column {
    const keys = scratch.longs(highs.length);
    operatorKernels().joinKeys(highs, lows, keys.length, keys);
    const rows = this.hasMarked ? this.markedRows(highs, scratch) : undefined;
    if (rows) {
      const words = scratch.ints(rows.length);
      vectorKernels().gatherInts(lows, rows, rows.length, words);
      const own = orderKeysOf(this.marked.decode(words, scratch), scratch);
      vectorKernels().scatterValues(own, 8, rows, rows.length, keys);
    }
    return lentColumnOfKeys(this.marked.storage, keys);
  }

  private markedRows(highs: Int32Array, scratch: Arena): Int32Array {
    const listed = scratch.ints(highs.length + 1);
    return listed.subarray(0, operatorKernels().listMarked(highs, highs.length, listed));
  }
}
