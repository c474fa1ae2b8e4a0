// Drives the reader as the scheduler does, on this thread.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { batchCells } from '../../engine/columns/cells.ts';
import { planPartitions, readPartition, reviewPartitions } from '../../engine/formats/csv/index.ts';
import { openFiles } from '../../engine/formats/files.ts';
import { DEFAULT_LIMITS } from '../../engine/model/limits.ts';

export const folder = mkdtempSync(join(tmpdir(), 'stagelight-csv-'));
export const removeFolder = () => rmSync(folder, { recursive: true, force: true });

export function fileOf(content, name = 'data.csv') {
  const path = join(mkdtempSync(join(folder, 'in-')), name);
  writeFileSync(path, content);
  return path;
}

export function open(paths, options = {}, limits = {}) {
  const files = [paths].flat().map((path) => ({ path, name: basename(path) }));
  return openFiles(files, options, { folder, limits: { ...DEFAULT_LIMITS, ...limits } });
}

/** Reads until the reading is confirmed. `names` picks columns; all are read without it. */
export function scan(reading, partitionBytes = 2 ** 20, names = undefined) {
  for (let passes = 1; passes < 8; passes++) {
    const all = reading.fields.map((field) => field.name);
    const columns = (names ?? all).map((name) => all.indexOf(name));
    let partitions = planPartitions(reading, partitionBytes);
    let pending = [...partitions.keys()];
    const reports = [];
    const chunks = [];
    for (let rounds = 1; ; rounds++) {
      for (const i of pending) {
        chunks[i] = [];
        reports[i] = readPartition(reading, partitions[i], columns, (chunk) =>
          chunks[i].push(chunk),
        );
      }
      const verdict = reviewPartitions(reading, partitions, columns, reports);
      if (verdict.kind === 'redo') {
        ({ partitions, indexes: pending } = verdict);
        continue;
      }
      reading = JSON.parse(JSON.stringify(verdict.reading));
      if (verdict.kind === 'revise') break;
      if (!reports.every((report) => report.clean)) throw new Error('Confirmed, but not clean.');
      const fields = columns.map((column) => reading.fields[column]);
      return {
        reading,
        names: fields.map((field) => field.name),
        types: fields.map((field) => field.type),
        rows: chunks.flat().flatMap((chunk) => batchCells(chunk, fields)),
        chunks: chunks.flat(),
        notices: verdict.notices,
        codes: verdict.notices.map((notice) => notice.code),
        passes,
        rounds,
      };
    }
  }
  throw new Error('The reading never settled.');
}

export async function read(content, options = {}, partitionBytes = undefined) {
  return scan(await open(fileOf(content), options), partitionBytes);
}
