import type { Arena } from '../kernels/arena.ts';
import { textTableKernels } from '../kernels/text-table/generated/text-table.ts';
import { TextTable } from '../kernels/text-table/text-table.ts';
import { vectorKernels } from '../kernels/vectors/generated/vector.ts';
import type { TextColumn } from './batch.ts';
import { dictionarySize } from './dictionary.ts';
import { gatherArray } from './lending.ts';

/** So many entries show whether a dictionary repeats itself, and it does if no more than this share differ. */
const TRIAL = { entries: 4096, share: 0.6 };

/** The same text over a dictionary without repeats, lent from `scratch`, if it has many. Parts of texts often do. */
export function withoutRepeats(column: TextColumn, scratch: Arena): TextColumn {
  const size = dictionarySize(column.dictionary);
  if (size < TRIAL.entries * 2) return column;
  const bytes = scratch.staged(column.dictionary.bytes);
  const offsets = scratch.staged(column.dictionary.offsets);
  const table = new TextTable(scratch);
  const [entries, spans] = [scratch.ints(TRIAL.entries), scratch.words(TRIAL.entries * 2)];
  const codes = scratch.ints(size);
  for (let first = 0; first < size; first += TRIAL.entries) {
    const count = Math.min(TRIAL.entries, size - first);
    vectorKernels().fillSequence(entries, first, count);
    textTableKernels().entrySpans(bytes, offsets, entries, count, spans);
    table.add(spans, codes.subarray(first, first + count));
    if (table.size > (first + count) * TRIAL.share) return column;
  }
  return {
    ...column,
    codes: gatherArray(codes, column.codes, scratch),
    dictionary: table.entries(),
  };
}
