// The operators' inner loops. V8 runs them three to four times as fast as the same loops over typed
// arrays.
export * from './accumulate.as';
export * from './best-text.as';
export * from './codes.as';
export {
  countCandidates,
  hashEntries,
  hashKeys,
  hashNulls,
  listInBuckets,
  mixHashes,
  sketchHashes,
  toBuckets,
} from './hash.as';
export { probeTuples, rehashTuples } from './hashed-tuples.as';
export * from './key-bits.as';
export * from './moments.as';
export * from './packing.as';
export { itemsToRows, listTies, rowsToItems, sortTies } from './radix.as';
export * from './rank-heaps.as';
export * from './selection.as';
export * from './sort-words.as';
export * from './tally.as';
export * from './tuples.as';
export * from './words.as';
export * from './zones.as';
