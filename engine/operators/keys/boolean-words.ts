import type { BooleanColumn } from '../../columns/batch.ts';
import type { WordEncoder } from './words.ts';

export const BOOLEAN_WORDS: WordEncoder = {
  encode(column, { words, width, rows }) {
    const { values } = column as BooleanColumn;
    for (let row = 0; row < rows; row++) words[row * width] = values[row]!;
  },

  decode({ words, width, rows }) {
    const values = new Uint8Array(rows);
    for (let row = 0; row < rows; row++) values[row] = words[row * width]! & 1;
    return { kind: 'boolean', values, nulls: null };
  },
};
