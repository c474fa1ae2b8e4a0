// The one way into the engine for the command line and the server: the library, and what only they need.
export * from './workspace/compare/index.ts';
export { describeReading } from './formats/files.ts';
export * from './formats/export/index.ts';
export { galleryNotebooks } from './workspace/gallery/index.ts';
export { hadoopBundle } from './jobs/script/hadoop.ts';
export * from './library.ts';
export { packagePath } from './package-path.ts';
export * from './backends/spark/index.ts';
export * from './workspace/index.ts';
export { checkVacant } from './formats/export/folder.ts';
