// The one way into the engine for the command line and the server: the library, and what only they need.
export * from './compare/index.ts';
export { describeReading } from './csv/index.ts';
export * from './export/index.ts';
export * from './hadoop/index.ts';
export * from './library.ts';
export { packagePath } from './package-path.ts';
export * from './spark/index.ts';
export * from './workspace/index.ts';
