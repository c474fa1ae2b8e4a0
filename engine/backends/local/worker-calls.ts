import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { batchCells } from '../../columns/cells.ts';
import { badRows, openTable, previewRows, type Reading } from '../../formats/csv/index.ts';
import { writeCsvGroups } from '../../formats/csv/write/csv-file.ts';
import { profileColumns } from '../../jobs/profile/merge-sketches.ts';
import { releaseHeap } from '../../kernels/heap.ts';
import { collectGarbage } from './garbage.ts';
import { runTask } from './run-task.ts';
import { forgetRun } from './worker-task-context.ts';

/** Everything that the main thread can ask of a worker. */
export const WORKER_CALLS = {
  runTask,
  endRun: () => {
    forgetRun();
    if (releaseHeap()) collectGarbage();
  },
  collectGarbage,
  openTable,
  profileColumns,
  writeCsvGroups,
  preview: (reading: Reading, rows: number) =>
    batchCells(previewRows(reading, rows), reading.fields),
  writeBadRows: (reading: Reading, path: string) =>
    pipeline(badRows(reading), createWriteStream(path)),
  writeSample: async (sample: string, path: string, rows?: number) => {
    const gallery = await import('../../formats/samples/index.ts');
    gallery.writeSample(sample, path, rows);
  },
};

export type WorkerCalls = typeof WORKER_CALLS;
