import {
  isNested,
  type Batch,
  type Column,
  type Dictionary,
  type TextColumn,
} from '../../columns/batch.ts';
import { dictionarySize } from '../../columns/dictionary.ts';
import { withScratch, type Arena } from '../../kernels/arena.ts';
import { vectorKernels } from '../../kernels/vectors/generated/vector.ts';
import type { SortKey } from '../../plan/logical/logical.ts';
import { operatorKernels } from '../kernel/generated/operator.ts';
import { sortableBytes } from '../keys/sortable-bytes.ts';
import type { Sink } from '../operator.ts';
import { StagedRows } from '../staged-rows.ts';
import { Ordering } from './ordering.ts';

/** What a kernel's words are XORed with. */
type Flip = 0 | -1;

/** For a smaller share of the rows, surveying all of the values costs more than it saves. */
const FEW_TIES = 1 / 4;
const TEXT_WORD_BYTES = 3;
/** Set in a text word that is not its string's last. */
const MORE_TEXT_BIT = 4;

function byBytes(
  ordering: Ordering,
  column: Omit<TextColumn, 'kind' | 'nulls'>,
  flip: Flip,
  scratch: Arena,
): void {
  const codes = scratch.staged(column.codes);
  const bytes = scratch.staged(column.dictionary.bytes);
  const offsets = scratch.staged(column.dictionary.offsets);
  for (let depth = 0; ordering.hasOpenTies; depth += TEXT_WORD_BYTES) {
    ordering.refine(
      (ties, items) => operatorKernels().textWords(ties, items, codes, bytes, offsets, depth, flip),
      MORE_TEXT_BIT,
      ~flip,
    );
  }
}

/** Each entry's place among the distinct entries. */
function rankEntries(dictionary: Dictionary, scratch: Arena): Int32Array {
  const ordering = new Ordering(dictionarySize(dictionary), scratch);
  byBytes(ordering, { codes: ordering.rows(), dictionary }, 0, scratch);
  ordering.endKey();
  const ranks = scratch.ints(ordering.length);
  operatorKernels().rankRows(ordering.rows(), ordering.repeats(), ordering.length, ranks);
  return ranks;
}

/** Where entries are far fewer than rows, they are sorted first, and rows go by their ranks. */
function byText(ordering: Ordering, column: TextColumn, flip: Flip, scratch: Arena): void {
  const { codes, dictionary } = column;
  if (dictionarySize(dictionary) * 2 > codes.length)
    return byBytes(ordering, column, flip, scratch);
  const ranks = scratch.ints(codes.length);
  vectorKernels().gatherInts(rankEntries(dictionary, scratch), codes, codes.length, ranks);
  ordering.refine((ties, items) => operatorKernels().intWords(ties, items, ranks, flip));
}

/** Only the bits in which the values differ are looked at, which for most integers is one word. */
function byNumbers(
  ordering: Ordering,
  values: Float64Array | BigInt64Array,
  flip: Flip,
  scratch: Arena,
): void {
  if (values instanceof Float64Array && ordering.openShare < FEW_TIES) {
    const staged = scratch.staged(values);
    for (const shift of [32, 0])
      ordering.refine((ties, items) =>
        operatorKernels().doubleWords(ties, items, staged, shift, flip),
      );
    return;
  }
  const keys =
    values instanceof Float64Array ? scratch.longs(values.length) : scratch.staged(values);
  if (values instanceof Float64Array) operatorKernels().doublesToKeys(values, keys.length, keys);
  const bounds = scratch.longs(2);
  operatorKernels().boundKeys(keys, keys.length, bounds);
  const least = bounds[0]!;
  const bits = (bounds[1]! - least).toString(2).length;
  for (const shift of bits > 32 ? [bits - 32, 0] : [0]) {
    ordering.refine((ties, items) =>
      operatorKernels().longWords(ties, items, keys, least, shift, flip),
    );
  }
}

function byValues(ordering: Ordering, column: Column, flip: Flip, scratch: Arena): void {
  if (column.kind === 'text') byText(ordering, column, flip, scratch);
  else if (isNested(column)) byBytes(ordering, sortableBytes(column), flip, scratch);
  else if (column.kind === 'int')
    ordering.refine((ties, items) => operatorKernels().intWords(ties, items, column.values, flip));
  else if (column.kind !== 'boolean') byNumbers(ordering, column.values, flip, scratch);
  else
    ordering.refine((ties, items) => operatorKernels().byteWords(ties, items, column.values, flip));
}

/** Sorts the ordering's ties by the keys. Those that remain are equal in every key. */
export function refineByKeys(ordering: Ordering, batch: Batch, keys: readonly SortKey[]): Ordering {
  for (const { column: index, descending, nullsFirst } of keys) {
    const column = batch.columns[index]!;
    const { nulls } = column;
    const flip = nullsFirst ? -1 : 0;
    if (nulls)
      ordering.refine(
        (ties, items) => operatorKernels().byteWords(ties, items, nulls, flip),
        1,
        flip,
      );
    if (ordering.hasOpenTies)
      withScratch((scratch) => byValues(ordering, column, descending ? -1 : 0, scratch));
    ordering.endKey();
  }
  return ordering;
}

/** The batch's row numbers in sorted order. Ties keep their order. */
export function sortRows(batch: Batch, keys: readonly SortKey[]): Int32Array {
  return withScratch((scratch) =>
    refineByKeys(new Ordering(batch.length, scratch), batch, keys).rows().slice(),
  );
}

/**
 * Pushes the rows of one or more batches in sorted order. Ties keep their order. An `arena` that the
 * batches lie in is freed as soon as they have been copied.
 */
export function pushSorted(
  batches: readonly Batch[],
  keys: readonly SortKey[],
  next: Sink,
  arena?: Arena,
): void {
  withScratch((scratch) => {
    const staged = new StagedRows(batches, scratch);
    arena?.free();
    staged.pushRows(
      next,
      refineByKeys(new Ordering(staged.batch.length, scratch), staged.batch, keys).rows(),
    );
  });
}
