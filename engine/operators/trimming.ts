import type { Column, Dictionary } from '../columns/batch.ts';
import { needsTrimming } from '../columns/select.ts';
import { Arena, withScratch } from '../kernels/arena.ts';
import { dictionarySize } from '../columns/dictionary.ts';
import { lend } from './batches.ts';
import { DictionaryCutter } from './dictionary-cutter.ts';
import type { Sink } from './operator.ts';
import { stageDictionary } from './staging.ts';

const FEW_ROWS = 16;

/** Cuts down the dictionaries of batches on their way to be stored. The codec would, but more slowly. */
export function trimming(next: Sink): Sink {
  const arena = new Arena();
  const cutter = new DictionaryCutter(arena);
  /** For each column, the dictionary that it last came with. */
  const latest: { original: Dictionary; staged: Dictionary }[] = [];

  function staged(original: Dictionary, column: number): Dictionary {
    const last = latest[column];
    if (last?.original === original) return last.staged;
    if (last) for (const array of [last.staged.bytes, last.staged.offsets]) arena.release(array);
    return (latest[column] = { original, staged: stageDictionary(original, arena) }).staged;
  }

  function trimmed(column: Column, index: number, scratch: Arena): Column {
    if (column.kind !== 'text' || !needsTrimming(column)) return column;
    // Copying a dictionary to the kernels pays only if a good part of it is wanted.
    const isStaged = latest[index]?.original === column.dictionary;
    if (!isStaged && column.codes.length * FEW_ROWS < dictionarySize(column.dictionary))
      return column;
    const dictionary = staged(column.dictionary, index);
    return cutter.cut(
      { ...column, codes: scratch.join([column.codes]), dictionary },
      next.writes ? scratch : undefined,
    );
  }

  return {
    borrows: true,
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
