import type { Column } from '../../columns/batch.ts';

/** The word of a missing value, whatever its type. */
export const NULL_WORD = -0x80000000;

/** Where one column's words lie among rows of words: row `i` is at `offset + i * width`. */
export interface WordLane {
  words: Int32Array;
  offset: number;
  width: number;
}

/** Stands in for each value of one key column by a 32-bit word. Equal values get equal words. */
export interface WordEncoder {
  readonly bytes: number;
  /**
   * Without `add`, a value never seen before may get a word that no added value has. Nothing is
   * added after that.
   */
  encode(column: Column, lane: WordLane, add: boolean): void;
  decode(lane: WordLane, rows: number): Column;
}

export function markNulls(nulls: Uint8Array | null, { words, offset, width }: WordLane): void {
  if (!nulls) return;
  for (let row = 0; row < nulls.length; row++) {
    if (nulls[row] !== 0) words[offset + row * width] = NULL_WORD;
  }
}

export function decodeNulls({ words, offset, width }: WordLane, rows: number): Uint8Array | null {
  let nulls: Uint8Array | null = null;
  for (let row = 0; row < rows; row++) {
    if (words[offset + row * width] === NULL_WORD) (nulls ??= new Uint8Array(rows))[row] = 1;
  }
  return nulls;
}
