// The operators' inner loops. V8 runs them three to four times as fast as the same loops over typed
// arrays. exports.ts lists them for TypeScript.
export * from './accumulate.as';
export {
  countCandidates,
  hashDoubles,
  hashEntries,
  hashLongs,
  hashNulls,
  mixHashes,
  toBuckets,
} from './hash.as';
export * from './moments.as';
export * from './packing.as';
export { itemsToRows, listTies, rowsToItems, sortTies } from './radix.as';
export * from './rank-heaps.as';
export * from './rows.as';
export * from './selection.as';
export * from './sort-words.as';
export * from './text-table.as';
export * from './tuples.as';
export * from './words.as';

/** Where the memory that TypeScript hands out begins. */
export function heapBase(): usize {
  return __heap_base;
}

export function clear(start: usize, bytes: usize): void {
  memory.fill(start, 0, bytes);
}

export function copy(to: usize, from: usize, bytes: usize): void {
  memory.copy(to, from, bytes);
}
