import {
  isNested,
  isNumbers,
  type Batch,
  type Column,
  type Dictionary,
  type TextColumn,
} from '../../columns/batch.ts';
import { dictionarySize } from '../../columns/dictionary.ts';
import { inStretches } from '../../columns/stretches.ts';
import { Arena, withScratch } from '../../kernels/arena.ts';
import { vectorKernels } from '../../kernels/vectors/generated/vector.ts';
import { operatorKernels } from '../kernel/generated/operator.ts';
import { orderKeysOf } from '../keys/order-keys.ts';
import { sortableBytes } from '../keys/sortable-bytes.ts';

/**
 * Hashes rows by their keys' values alone, so every task agrees on where a key goes.
 * Rows that one `seed` put together are spread apart by another.
 */
export class RowHasher {
  private readonly arena = new Arena();
  /** For each key, the dictionary that it last came with, and a hash for each entry. */
  private readonly entries: { dictionary: Dictionary; hashes: Int32Array }[] = [];

  constructor(
    private readonly keys: readonly number[],
    private readonly seed: number,
  ) {}

  /** `hashes` is an array of an arena, with an element per row. */
  hash({ length, columns }: Batch, hashes: Int32Array): void {
    if (this.keys.length === 0) hashes.fill(0);
    this.keys.forEach((key, i) =>
      withScratch((scratch) => {
        const column = columns[key]!;
        const values = scratch.ints(length);
        this.hashValues(column, i, values, scratch);
        if (column.nulls) operatorKernels().hashNulls(column.nulls, length, values);
        operatorKernels().mixHashes(values, length, i === 0, this.seed, hashes);
      }),
    );
  }

  free(): void {
    this.arena.free();
  }

  private hashValues(column: Column, key: number, hashes: Int32Array, scratch: Arena): void {
    const rows = hashes.length;
    if (column.kind === 'boolean')
      return operatorKernels().distancesToInts(column.values, 1, rows, 0, hashes);
    if (!isNumbers(column)) {
      const text = isNested(column) ? sortableBytes(column) : column;
      return vectorKernels().gatherInts(this.entryHashes(text, key), text.codes, rows, hashes);
    }
    operatorKernels().hashKeys(orderKeysOf(column, scratch), rows, hashes);
  }

  private entryHashes({ dictionary }: TextColumn, key: number): Int32Array {
    const last = this.entries[key];
    if (last?.dictionary === dictionary) return last.hashes;
    if (last) this.arena.release(last.hashes);
    const hashes = this.arena.ints(dictionarySize(dictionary));
    inStretches(dictionary, (text, offsets, first, end) =>
      operatorKernels().hashEntries(text, offsets, end - first, hashes.subarray(first)),
    );
    this.entries[key] = { dictionary, hashes };
    return hashes;
  }
}
