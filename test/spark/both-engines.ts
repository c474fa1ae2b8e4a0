import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { afterAll, expect } from 'vitest';
import { galleryJob } from '../../engine/workspace/gallery/index.ts';
import { parseJob } from '../../engine/jobs/index.ts';
import { Engine, type EngineOptions } from '../../engine/jobs/runner/engine.ts';
import { difference, resultRows } from '../queries/query-files.ts';

/** A folder and engines that last for one test file. */
export function setUpEngines(defaults: EngineOptions = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'stagelight-on-spark-'));
  const engines = [];
  afterAll(async () => {
    await Promise.all(engines.map((engine) => engine.close()));
    rmSync(folder, { recursive: true });
  });

  function newEngine(options: EngineOptions = {}) {
    engines.push(new Engine({ scratchFolder: folder, ...defaults, ...options }));
    return engines.at(-1);
  }
  const engine = newEngine();
  const tableAt = (path) => ({ kind: 'files', files: [{ path, name: basename(path) }] });

  return {
    folder,
    engine,
    newEngine,
    csv(name, text) {
      writeFileSync(join(folder, name), text);
      return tableAt(join(folder, name));
    },
    async sample(name, rows) {
      const path = join(folder, `${name}-${rows}.csv`);
      await engine.writeSample(name, path, rows);
      return tableAt(path);
    },
  };
}

/** `job` is a gallery id or a job's source. */
export function requestOf(job: string, input?, more = {}) {
  return { job: galleryJob(job)?.job ?? parseJob(job), tables: input ? { input } : {}, ...more };
}

export async function runOnSpark(engine, request, { onEvent, signal } = {}) {
  const events = [];
  const settings = { ...request.settings, engine: 'spark' };
  const output = await engine.run(
    { ...request, settings },
    { signal, onEvent: (event) => (events.push(event), onEvent?.(event)) },
  );
  return { ...output, events, rows: resultRows(output.results.result) };
}

/** Holds every result of a job on Spark to the local engine's. */
export async function expectSameOnBoth(engine, request, ordered = true) {
  const events = [];
  const local = await engine.run(request, { onEvent: (event) => events.push(event) });
  const spark = await runOnSpark(engine, request);
  expect(Object.keys(spark.results)).toEqual(Object.keys(local.results));
  for (const [name, table] of Object.entries(local.results)) {
    expect(spark.results[name].fields).toEqual(table.fields);
    const [got, wanted] = [resultRows(spark.results[name]), resultRows(table)];
    // The tolerant comparison is too slow for a large result.
    if (JSON.stringify(got) === JSON.stringify(wanted)) continue;
    expect(difference(got, wanted, ordered), name).toBeUndefined();
  }
  return { local: { ...local, events }, spark };
}
