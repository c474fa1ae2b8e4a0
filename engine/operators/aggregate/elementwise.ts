// Aggregates that keep one array for each group, and combine arrays item by item.
import type { Column, Value } from '../../columns/batch.ts';
import { columnOf } from '../../columns/values.ts';
import { fail } from '../../expressions/failure.ts';
import { valueReader } from '../../expressions/kernels/read-values.ts';
import { binaryOf, BITMAP_BYTES } from '../../expressions/text/encodings.ts';
import { withScratch } from '../../kernels/arena.ts';
import { arrayOf } from '../../model/sql-type.ts';
import type { Accumulator } from './accumulator.ts';

const BYTES_PER_ARRAY = 200;

/** Visits the rows that are neither skipped nor missing. */
function forEachValue<Item extends Value>(
  groups: Int32Array,
  column: Column,
  visit: (group: number, value: Item) => void,
): void {
  withScratch((scratch) => {
    const valueAt = valueReader(column, scratch);
    groups.forEach((group, row) => {
      if (group >= 0 && !column.nulls?.[row]) visit(group, valueAt(row) as Item);
    });
  });
}

/** The sum or mean of vectors, leaving out those that lack an item. A state is the sums, and then the count. */
export class VectorSum implements Accumulator {
  bytes = 0;
  private readonly sums = new Map<number, number[]>();

  constructor(private readonly result: 'sum' | 'mean') {}

  reserve(): void {}

  add(groups: Int32Array, [column]: readonly Column[]): void {
    forEachValue(groups, column!, (group, vector: Value[]) => {
      if (!vector.includes(null)) this.addState(group, [...(vector as number[]), 1]);
    });
  }

  merge(groups: Int32Array, [column]: readonly Column[]): void {
    forEachValue(groups, column!, (group, state: number[]) => this.addState(group, state));
  }

  states(count: number): Column[] {
    return [
      columnOf(
        arrayOf('number'),
        Array.from({ length: count }, (_, group) => this.sums.get(group) ?? null),
      ),
    ];
  }

  results(count: number): Column {
    const resultOf = (state: number[]) =>
      state
        .slice(0, -1)
        .map((sum) => Math.fround(this.result === 'mean' ? sum / state.at(-1)! : sum));
    const results = new Array<Value>(count).fill(null);
    for (const [group, state] of this.sums) results[group] = resultOf(state);
    return columnOf(arrayOf('float32'), results);
  }

  private addState(group: number, state: number[]): void {
    const sums = this.sums.get(group);
    if (!sums) {
      this.sums.set(group, state);
      this.bytes += BYTES_PER_ARRAY + state.length * Float64Array.BYTES_PER_ELEMENT;
    } else if (sums.length === state.length) state.forEach((item, i) => (sums[i]! += item));
    else
      fail(
        `A group's vectors need one length, but these have ${sums.length - 1} and ${state.length - 1} items.`,
      );
  }
}

/** The AND or OR of bitmaps, or the bitmap of some positions. A short bitmap goes on with zeros. */
export class Bitmap implements Accumulator {
  private readonly bitmaps = new Map<number, Buffer>();

  constructor(private readonly operation: 'and' | 'or' | 'construct') {}

  get bytes(): number {
    return this.bitmaps.size * (BYTES_PER_ARRAY + BITMAP_BYTES);
  }

  reserve(): void {}

  add(groups: Int32Array, columns: readonly Column[]): void {
    if (this.operation !== 'construct') return this.merge(groups, columns);
    forEachValue(groups, columns[0]!, (group, position: number) => {
      if (position < 0 || position >= BITMAP_BYTES * 8)
        fail(`A bitmap has no position ${position}. Use bitmap_bit_position.`);
      this.bitmapOf(group)[position >> 3]! |= 1 << (position & 7);
    });
  }

  merge(groups: Int32Array, [column]: readonly Column[]): void {
    forEachValue(groups, column!, (group, binary: string) => {
      const bitmap = this.bitmapOf(group);
      for (let i = 0; i < Math.min(binary.length, BITMAP_BYTES); i++) {
        const byte = binary.charCodeAt(i);
        bitmap[i] = this.operation === 'and' ? bitmap[i]! & byte : bitmap[i]! | byte;
      }
      if (this.operation === 'and') bitmap.fill(0, Math.min(binary.length, BITMAP_BYTES));
    });
  }

  states(count: number): Column[] {
    return [this.results(count)];
  }

  results(count: number): Column {
    const results = new Array<Value>(count).fill(null);
    for (const [group, bitmap] of this.bitmaps) results[group] = binaryOf(bitmap);
    return columnOf('binary', results);
  }

  private bitmapOf(group: number): Buffer {
    let bitmap = this.bitmaps.get(group);
    if (!bitmap)
      this.bitmaps.set(
        group,
        (bitmap = Buffer.alloc(BITMAP_BYTES, this.operation === 'and' ? 255 : 0)),
      );
    return bitmap;
  }
}
