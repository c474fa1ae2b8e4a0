import type { Column } from '../../columns/batch.ts';
import type { Arena } from '../kernel/arena.ts';

/** One column's words among rows of words, in the kernels' memory: row `i` has `words[i * width]`. */
export interface Lane {
  words: Int32Array;
  width: number;
  rows: number;
}

/**
 * Stands in for each value of one key column by a 32-bit word. Equal values get equal words.
 * The key table deals with missing values, whose rows may get, and give, anything here.
 */
export interface WordEncoder {
  /** Memory that it holds outside the table's arena. */
  readonly bytes?: number;
  /**
   * Without `add`, a value never seen before may get a word that no added value has. Nothing is
   * added after that.
   */
  encode(column: Column, lane: Lane, add: boolean, scratch: Arena): void;
  decode(lane: Lane, scratch: Arena): Column;
}
