import type { Batch, Column, TextColumn } from '../../columns/batch.ts';
import { dictionarySize } from '../../columns/dictionary.ts';
import { withScratch, type Arena } from '../kernel/arena.ts';
import { kernel } from '../kernel/kernel.ts';
import { listBytes } from '../keys/list-bytes.ts';

function hashText({ codes, dictionary }: TextColumn, hashes: Int32Array): void {
  withScratch((scratch) => {
    const entries = scratch.ints(dictionarySize(dictionary));
    kernel().hashEntries(dictionary.bytes, dictionary.offsets, entries.length, entries);
    kernel().gatherInts(entries, codes, codes.length, hashes);
  });
}

function hashValues(column: Column, hashes: Int32Array): void {
  if (column.kind === 'double') kernel().hashDoubles(column.values, hashes.length, hashes);
  else if (column.kind === 'long') kernel().hashLongs(column.values, hashes.length, hashes);
  else if (column.kind === 'boolean') hashes.set(column.values);
  else hashText(column.kind === 'list' ? listBytes(column) : column, hashes);
  if (column.nulls) kernel().hashNulls(column.nulls, hashes.length, hashes);
}

/**
 * Hashes rows by their values alone, so every task agrees on where a key goes.
 * Rows that one `seed` put together are spread apart by another.
 */
export function hashRows({ length, columns }: Batch, seed: number, arena: Arena): Int32Array {
  const [hashes, values] = [arena.ints(length), arena.ints(length)];
  if (columns.length === 0) hashes.fill(0);
  columns.forEach((column, i) => {
    hashValues(column, values);
    kernel().mixHashes(values, length, i === 0, seed, hashes);
  });
  return hashes;
}
