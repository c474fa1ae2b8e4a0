import { writeCsvGroups } from '../../formats/csv/write/csv-file.ts';
import { openFiles, previewCells, writeBadRows } from '../../formats/files.ts';
import { writeSample } from '../../formats/samples/index.ts';
import { profileColumns } from '../profile/merge-sketches.ts';

/** What the engine asks of a worker besides tasks. */
export const WORKER_CALLS = {
  openTable: openFiles,
  profileColumns,
  writeCsvGroups,
  writeSample,
  preview: previewCells,
  writeBadRows,
};

export type WorkerCalls = typeof WORKER_CALLS;
