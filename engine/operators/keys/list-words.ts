import type { Column, ListColumn } from '../../columns/batch.ts';
import { takeColumn, trimColumn } from '../../columns/select.ts';
import { HeldBatches } from '../batches.ts';
import { listBytes } from './list-bytes.ts';
import { TextWords } from './text-words.ts';
import { markNulls, type WordEncoder, type WordLane } from './words.ts';

/** Lists go by their bytes. The first list with each word is kept, to be given back. */
export class ListWords implements WordEncoder {
  private readonly text = new TextWords();
  private readonly firsts = new HeldBatches();

  get bytes(): number {
    return this.text.bytes + this.firsts.bytes;
  }

  encode(column: Column, lane: WordLane, add: boolean): void {
    // Missing lists are numbered too, so that every number has its list.
    const bytes = listBytes(column as ListColumn);
    this.text.encode({ ...bytes, nulls: null }, lane, add);
    const newRows: number[] = [];
    for (let row = 0; row < bytes.codes.length; row++) {
      const word = lane.words[lane.offset + row * lane.width]!;
      if (word > this.firsts.rows + newRows.length) newRows.push(row);
    }
    if (newRows.length > 0) {
      const lists = trimColumn(takeColumn(column, Int32Array.from(newRows)));
      this.firsts.add({ length: newRows.length, columns: [lists] });
    }
    markNulls(column.nulls, lane);
  }

  decode(lane: WordLane, rows: number): Column {
    const firsts = this.firsts.releaseJoined();
    this.firsts.add(firsts);
    const { codes, nulls } = this.text.decode(lane, rows);
    return { ...takeColumn(firsts.columns[0]!, codes), nulls };
  }
}
