import type { Batch, Column, Dictionary, TextColumn } from '../../columns/batch.ts';
import { dictionarySize } from '../../columns/dictionary.ts';
import type { SortKey } from '../../plan/logical.ts';
import { sequence } from '../arrays.ts';
import { listBytes } from '../keys/list-bytes.ts';
import { Ordering, Ties } from './ordering.ts';
import {
  byteWords,
  doubleWords,
  longWords,
  rankWords,
  TEXT_WORD_BYTES,
  textWords,
} from './sort-words.ts';

/** Sets aside the ties that `test` picks while `refine` works on the others. */
function exceptTies(ordering: Ordering, refine: (settle: Settle) => void): void {
  const settled = new Ties();
  refine((test) => ordering.ties.moveTo(settled, (start) => test(ordering.rows[start]!)));
  settled.moveTo(ordering.ties, () => true);
}

/** Takes the ties whose rows pass `test` out of the running for the rest of one key. */
type Settle = (test: (row: number) => boolean) => void;

function refineByBytes(ordering: Ordering, { codes, dictionary }: TextColumn, flip: number): void {
  const { offsets } = dictionary;
  exceptTies(ordering, (settle) => {
    for (let depth = 0; !ordering.isSettled; depth += TEXT_WORD_BYTES) {
      ordering.refine(textWords(codes, dictionary, depth, flip));
      settle((row) => offsets[codes[row]! + 1]! - offsets[codes[row]!]! <= depth + TEXT_WORD_BYTES);
    }
  });
}

/** Each entry's place among the distinct entries. */
function rankEntries(dictionary: Dictionary): Int32Array {
  const size = dictionarySize(dictionary);
  const ordering = new Ordering(sequence(size));
  refineByBytes(ordering, { kind: 'text', codes: sequence(size), dictionary, nulls: null }, 0);
  const repeats = ordering.repeats();
  const ranks = new Int32Array(size);
  for (let i = 0, rank = 0; i < size; i++) ranks[ordering.rows[i]!] = rank += 1 - repeats[i]!;
  return ranks;
}

function refineByValues(ordering: Ordering, column: Column, flip: number): void {
  if (ordering.isSettled) return;
  switch (column.kind) {
    case 'double':
      return doubleWords(column.values, flip).forEach((words) => ordering.refine(words));
    case 'long':
      return longWords(column.values, flip).forEach((words) => ordering.refine(words));
    case 'boolean':
      return ordering.refine(byteWords(column.values, flip));
    case 'list':
      return refineByBytes(ordering, listBytes(column), flip);
    case 'text':
      if (dictionarySize(column.dictionary) * 2 > ordering.rows.length) {
        return refineByBytes(ordering, column, flip);
      }
      return ordering.refine(rankWords(column.codes, rankEntries(column.dictionary), flip));
  }
}

/** Sorts the ordering's ties by the keys. Those that remain are equal in every key. */
export function refineByKeys(ordering: Ordering, batch: Batch, keys: readonly SortKey[]): Ordering {
  for (const key of keys) {
    const column = batch.columns[key.column]!;
    const { nulls } = column;
    exceptTies(ordering, (settle) => {
      if (nulls) {
        ordering.refine(byteWords(nulls, key.nullsFirst ? -1 : 0));
        settle((row) => nulls[row] === 1);
      }
      refineByValues(ordering, column, key.descending ? -1 : 0);
    });
  }
  return ordering;
}

/** The batch's row numbers in sorted order. Ties keep their order. */
export function sortRows(batch: Batch, keys: readonly SortKey[]): Int32Array {
  return refineByKeys(new Ordering(sequence(batch.length)), batch, keys).rows;
}
