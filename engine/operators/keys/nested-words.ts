import type { Column } from '../../columns/batch.ts';
import { ownText } from '../../columns/lending.ts';
import { takeColumn, trimColumn } from '../../columns/select.ts';
import type { Arena } from '../../kernels/arena.ts';
import { HeldBatches } from '../batches.ts';
import { sortableBytes } from './sortable-bytes.ts';
import { decodeCodes, type TextWords } from './text-words.ts';
import type { WordEncoder } from './words.ts';

/** Lists and structs go by their bytes. The first value with each word is kept, to be given back. */
export class NestedWords implements WordEncoder {
  private readonly firsts = new HeldBatches();

  constructor(private readonly text: TextWords) {}

  get bytes(): number {
    return this.firsts.bytes;
  }

  encode(column: Column, lane: Int32Array, add: boolean, scratch: Arena): void {
    this.text.encode(sortableBytes(column), lane, add, scratch);
    const newRows: number[] = [];
    for (let row = 0; row < lane.length; row++) {
      if (lane[row]! > this.firsts.rows + newRows.length) newRows.push(row);
    }
    if (newRows.length === 0) return;
    const values = ownText(trimColumn(takeColumn(column, Int32Array.from(newRows))));
    this.firsts.add({ length: newRows.length, columns: [values] });
  }

  decode(lane: Int32Array, scratch: Arena): Column {
    return takeColumn(this.firsts.releaseJoined().columns[0]!, decodeCodes(lane, scratch));
  }
}
