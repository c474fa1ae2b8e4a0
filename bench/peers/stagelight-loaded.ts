// From CSV, Stagelight is timed through its own command line; this is only the loaded mode.
import { createWriteStream } from 'node:fs';
import { rm } from 'node:fs/promises';
import { basename, dirname } from 'node:path';
import { pipeline } from 'node:stream/promises';
import {
  Engine,
  exportTable,
  galleryJob,
  parseJob,
  type InputTable,
  type StoredTable,
} from '../../engine/index.ts';
import { order, timeLoaded } from './timing.ts';

const engine = new Engine();
const settings = { workers: order.threads };
const tables: Record<string, InputTable> = {};
let result: StoredTable;

await engine.warmUp(order.threads);
await timeLoaded({
  async load() {
    for (const [name, path] of Object.entries(order.tables)) {
      const guess = await engine.open(
        [{ path, name: basename(path) }],
        path.endsWith('.txt') ? { format: 'lines' } : {},
      );
      tables[name] = { kind: 'text', reading: (await engine.load(guess, { settings })).reading };
    }
  },
  async query(sql) {
    const job = order.job ? galleryJob(order.job)!.job : parseJob(sql);
    ({ result } = (await engine.run({ job, tables, params: order.kMeans, settings })).results);
  },
  write: (path) => pipeline(exportTable(result, 'csv', { raw: true }), createWriteStream(path)),
  reset: () => rm(dirname(result.folder), { recursive: true }),
});
await engine.close();
