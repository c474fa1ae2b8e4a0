// An engine and a folder of files for one test file.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';
import { batchCells, Engine, parseJob, readBatches } from '../engine/index.ts';

export const cellsOf = (table) =>
  [...readBatches(table)].flatMap((batch) => batchCells(batch, table.fields));

/** A header, then `count` lines that `line` spells. */
export const csvOf = (header, count, line) =>
  `${header}\n${Array.from({ length: count }, (_, i) => line(i)).join('\n')}\n`;

export function localRuns(options = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'stagelight-test-'));
  const engine = new Engine({ scratchFolder: join(folder, 'scratch'), ...options });
  let files = 0;
  afterAll(async () => {
    await engine.close();
    rmSync(folder, { recursive: true });
  });

  function table(text) {
    const name = `table-${++files}.csv`;
    writeFileSync(join(folder, name), text);
    return { kind: 'files', files: [{ path: join(folder, name), name }] };
  }

  /** `job` is a job or its source. A failure is given as `error`, beside the events. */
  async function run(job, input, { onEvent, signal, ...request } = {}) {
    const events = [];
    const started = engine.start(
      { job: typeof job === 'string' ? parseJob(job) : job, tables: { input }, ...request },
      { signal, onEvent: (event) => (events.push(event), onEvent?.(event, started)) },
    );
    const ofType = (type) => events.filter((event) => event.type === type);
    return started.finished.then(
      (output) => ({ ...output, events, ofType, rows: cellsOf(output.results.result) }),
      (error) => ({ error, events, ofType }),
    );
  }
  return { engine, folder, table, run };
}
