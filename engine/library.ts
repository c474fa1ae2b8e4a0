// What the package exports. Programs are written against every name here, so none may ever go.

export { libraryCells as batchCells, type LibraryBatch as Batch } from './columns/release-1.ts';
export { openStoredTable, readBatches, type StoredTable } from './formats/stored/stored-table.ts';
export type { InputFile } from './formats/csv/index.ts';
export type { Reading } from './formats/files.ts';
export { exportTable, type ExportFormat, type ExportOptions } from './formats/export/index.ts';
export { galleryJob, galleryJobs } from './workspace/gallery/index.ts';
export { parseJob } from './jobs/index.ts';
export type { Cell, DataType, Field } from './model/data-type.ts';
export { isStagelightError, StagelightError } from './model/errors.ts';
export type { RunEvent } from './model/events.ts';
export type { Job } from './model/job.ts';
export type { Notice } from './model/notice.ts';
export type { RunSettings } from './model/run-settings.ts';
export * from './jobs/runner/engine.ts';
export type * from './jobs/program/typescript/types.ts';
export type { InputTable } from './formats/index.ts';
