import type { Column, DoubleColumn, LongColumn } from '../../columns/batch.ts';
import { halvesOf, ScratchInts } from '../arrays.ts';
import { doubleColumn } from '../batches.ts';
import { HashedTuples } from './hashed-tuples.ts';
import { decodeNulls, markNulls, NULL_WORD, type WordEncoder, type WordLane } from './words.ts';

/** Words from here up are integers themselves. Those below count down through a table. */
const LEAST_INLINE = -0x40000000;
const UNKNOWN_WORD = NULL_WORD + 1;
const TWO_32 = 2 ** 32;
const NAN_HIGH = 0x7ff80000;

const rowScratch = new ScratchInts();
const halfScratch = new ScratchInts();
const idScratch = new ScratchInts();

/** What numbers and integers share: a table of the 64-bit values that need more than a word. */
abstract class WideWords {
  protected readonly wide = new HashedTuples(2);

  get bytes(): number {
    return this.wide.bytes;
  }

  /** Gives each of `rows` the word for its pair of `halves`. */
  protected encodeWide(rows: Int32Array, halves: Int32Array, lane: WordLane, add: boolean): void {
    const { words, offset, width } = lane;
    const ids = idScratch.take(rows.length);
    this.wide.lookUp(halves, ids, add);
    for (let i = 0; i < rows.length; i++) {
      const id = ids[i]!;
      words[offset + rows[i]! * width] = id < 0 ? UNKNOWN_WORD : LEAST_INLINE - 1 - id;
    }
  }

  protected decodeHalves({ words, offset, width }: WordLane, halves: Int32Array): void {
    const { tuples } = this.wide;
    for (let row = 0; row < halves.length / 2; row++) {
      const word = words[offset + row * width]!;
      if (word === NULL_WORD) continue;
      const at = (LEAST_INLINE - 1 - word) * 2;
      halves[row * 2] = word >= LEAST_INLINE ? word : tuples[at]!;
      halves[row * 2 + 1] = word >= LEAST_INLINE ? word >> 31 : tuples[at + 1]!;
    }
  }
}

/** Floating-point keys, by their bits. There is one zero and one NaN. */
export class NumberWords extends WideWords implements WordEncoder {
  encode(column: Column, lane: WordLane, add: boolean): void {
    const { values, nulls } = column as DoubleColumn;
    const bits = halvesOf(values);
    const rows = rowScratch.take(values.length);
    const halves = halfScratch.take(values.length * 2);
    let count = 0;
    for (let row = 0; row < values.length; row++) {
      if (nulls !== null && nulls[row] !== 0) continue;
      const value = values[row]!;
      const isPlain = Math.abs(value) > 0;
      halves[count * 2] = isPlain ? bits[row * 2]! : 0;
      halves[count * 2 + 1] = isPlain ? bits[row * 2 + 1]! : value === 0 ? 0 : NAN_HIGH;
      rows[count++] = row;
    }
    this.encodeWide(rows.subarray(0, count), halves, lane, add);
    markNulls(nulls, lane);
  }

  decode(lane: WordLane, rows: number): Column {
    const values = new Float64Array(rows);
    this.decodeHalves(lane, halvesOf(values));
    return doubleColumn(values, decodeNulls(lane, rows));
  }
}

/** Integers, dates and timestamps. Most integers are their own word. */
export class IntegerWords extends WideWords implements WordEncoder {
  encode(column: Column, lane: WordLane, add: boolean): void {
    const numbers = column as DoubleColumn | LongColumn;
    if (numbers.kind === 'long' || !encodeInline(numbers.values, lane)) {
      this.encodeMixed(numbers, lane, add);
    }
    markNulls(column.nulls, lane);
  }

  private encodeMixed(column: DoubleColumn | LongColumn, lane: WordLane, add: boolean): void {
    const { words, offset, width } = lane;
    const { length } = column.values;
    const halves = halfScratch.take(length * 2);
    if (column.kind === 'long') halves.set(halvesOf(column.values));
    else splitIntegers(column.values, halves);
    const rows = rowScratch.take(length);
    let count = 0;
    for (let row = 0; row < length; row++) {
      const low = halves[row * 2]!;
      const high = halves[row * 2 + 1]!;
      words[offset + row * width] = low;
      if ((high === low >> 31 && low >= LEAST_INLINE) || column.nulls?.[row]) continue;
      halves[count * 2] = low;
      halves[count * 2 + 1] = high;
      rows[count++] = row;
    }
    this.encodeWide(rows.subarray(0, count), halves, lane, add);
  }

  decode(lane: WordLane, rows: number): Column {
    const { words, offset, width } = lane;
    const nulls = decodeNulls(lane, rows);
    const values = new Float64Array(rows);
    if (this.wide.size === 0) {
      for (let row = 0; row < rows; row++) values[row] = words[offset + row * width]!;
      return doubleColumn(values, nulls);
    }
    const longs = new BigInt64Array(rows);
    const halves = halvesOf(longs);
    this.decodeHalves(lane, halves);
    for (let row = 0; row < rows; row++) {
      values[row] = halves[row * 2 + 1]! * TWO_32 + (halves[row * 2]! >>> 0);
      if (!Number.isSafeInteger(values[row])) return { kind: 'long', values: longs, nulls };
    }
    return doubleColumn(values, nulls);
  }
}

/** False if some value is not its own word. */
function encodeInline(values: Float64Array, { words, offset, width }: WordLane): boolean {
  for (let row = 0, at = offset; row < values.length; row++, at += width) {
    const value = values[row]!;
    const word = value | 0;
    if (word !== value || word < LEAST_INLINE) return false;
    words[at] = word;
  }
  return true;
}

function splitIntegers(values: Float64Array, halves: Int32Array): void {
  for (let row = 0; row < values.length; row++) {
    halves[row * 2] = values[row]!;
    halves[row * 2 + 1] = Math.floor(values[row]! / TWO_32);
  }
}
