import type { Column } from '../columns/batch.ts';
import { needsTrimming } from '../columns/select.ts';
import { Arena, withScratch } from '../kernels/arena.ts';
import { lend } from './batches.ts';
import { DictionaryCutter } from './dictionary-cutter.ts';
import type { Sink } from './operator.ts';
import { NearDictionary } from './near-dictionary.ts';

/** Cuts down the dictionaries of batches on their way to be stored. The codec would, but more slowly. */
export function trimming(next: Sink): Sink {
  const arena = new Arena();
  const cutter = new DictionaryCutter(arena);
  /** By column. */
  const nears: NearDictionary[] = [];

  function trimmed(column: Column, index: number, scratch: Arena): Column {
    if (column.kind !== 'text' || !needsTrimming(column)) return column;
    const { codes, dictionary } = (nears[index] ??= new NearDictionary(arena)).of(column, scratch);
    const near = { ...column, codes: scratch.join([codes]), dictionary };
    return cutter.cut(near, next.borrows === 'dictionaries' ? scratch : undefined);
  }
  return {
    borrows: 'dictionaries',
    push: ({ length, columns }) =>
      withScratch((scratch) =>
        lend({ length, columns: columns.map((column, i) => trimmed(column, i, scratch)) }, next),
      ),
    finish() {
      arena.free();
      next.finish();
    },
  };
}
