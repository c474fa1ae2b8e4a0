import type { BooleanColumn, Column } from '../../columns/batch.ts';
import { decodeNulls, markNulls, type WordEncoder, type WordLane } from './words.ts';

export class BooleanWords implements WordEncoder {
  readonly bytes = 0;

  encode(column: Column, lane: WordLane): void {
    const { values, nulls } = column as BooleanColumn;
    const { words, offset, width } = lane;
    for (let row = 0; row < values.length; row++) words[offset + row * width] = values[row]!;
    markNulls(nulls, lane);
  }

  decode(lane: WordLane, rows: number): Column {
    const { words, offset, width } = lane;
    const values = new Uint8Array(rows);
    for (let row = 0; row < rows; row++) values[row] = words[offset + row * width]! & 1;
    return { kind: 'boolean', values, nulls: decodeNulls(lane, rows) };
  }
}
