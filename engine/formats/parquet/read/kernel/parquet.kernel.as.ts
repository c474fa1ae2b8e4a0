// Parquet's codecs and encodings. A file is not trusted: every loop checks the sizes that it is told,
// and reaches no further past an array than the heap's margin.
export * from './codecs.as';
export * from './packed.as';
export * from './values.as';
export { inflateZstd } from './zstd/frames.as';
