import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { batchCells } from '../../columns/cells.ts';
import { badRows, openTable, previewRows } from '../../formats/csv/index.ts';
import type { Reading } from '../../formats/csv/reading.ts';
import { writeCsvGroups } from '../../formats/csv/write/csv-file.ts';
import { writeSample } from '../../formats/samples/index.ts';
import { profileColumns } from '../profile/merge-sketches.ts';

/** What the engine asks of a worker besides tasks. */
export const WORKER_CALLS = {
  openTable,
  profileColumns,
  writeCsvGroups,
  writeSample,
  preview: (reading: Reading, rows: number) =>
    batchCells(previewRows(reading, rows), reading.fields),
  writeBadRows: (reading: Reading, path: string) =>
    pipeline(badRows(reading), createWriteStream(path)),
};

export type WorkerCalls = typeof WORKER_CALLS;
