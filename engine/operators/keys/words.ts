import type { Column } from '../../columns/batch.ts';
import type { Arena } from '../../kernels/arena.ts';
import { vectorKernels } from '../../kernels/vectors/generated/vector.ts';

/** Rows of `width` words in the kernels' memory, as one lane per column. */
export class Lanes {
  readonly words: Int32Array;
  /** From one lane to the next. Kernels write four words at a time, so it is a multiple of four. */
  readonly pitch: number;

  constructor(
    readonly width: number,
    readonly rows: number,
    arena: Arena,
  ) {
    this.pitch = (rows + 3) & ~3;
    this.words = arena.ints(this.pitch * width);
  }

  /** The lanes of tuples that lie end to end. */
  static of(tuples: Int32Array, width: number, rows: number, arena: Arena): Lanes {
    const lanes = new Lanes(width, rows, arena);
    for (let i = 0; i < width; i++)
      vectorKernels().gatherLane(tuples.subarray(i), width, rows, lanes.lane(i));
    return lanes;
  }

  lane(column: number): Int32Array {
    return this.words.subarray(column * this.pitch, column * this.pitch + this.rows);
  }
}

/**
 * Stands in for each value of one key column by a 32-bit word. Equal values get equal words.
 * The key table deals with missing values, whose rows may get, and give, anything here.
 */
export interface WordEncoder {
  /** Memory that it holds outside the table's arena. */
  readonly bytes?: number;
  /** It gives each value two words, the second of which is in the lane `second`. */
  readonly hasSecondWord?: boolean;
  /**
   * Without `add`, a value never seen before may get a word that no added value has. Nothing is
   * added after that.
   */
  encode(column: Column, lane: Int32Array, add: boolean, scratch: Arena, second: Int32Array): void;
  /** What it gives may be lent from `scratch`. */
  decode(lane: Int32Array, scratch: Arena, second: Int32Array): Column;
}

/** An encoder whose own table numbers the values from 0, which is all that a key of one column needs. */
export interface NumberingEncoder extends WordEncoder {
  readonly size: number;
  /** Makes room for so many values in all. */
  reserve(size: number): void;
  /** Each row's number; -1 for a new value that is not added. */
  number(column: Column, ids: Int32Array, add: boolean, scratch: Arena): void;
  /** Writes the word of each number. */
  numbered(lane: Int32Array): void;
}
