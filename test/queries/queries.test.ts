import { mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { parseJob } from '../../engine/jobs/index.ts';
import { localRuns } from '../local-runs.ts';
import { openDuckDb } from './duckdb.ts';
import { difference, loadQueryFiles, resultRows, writeTables } from './query-files.ts';
import { openTables, VARIANTS } from './variants.ts';

const { engine, folder } = localRuns();

describe.each(loadQueryFiles())('$name', (file) => {
  let tables;
  let duckDb;

  beforeAll(async () => {
    tables = await openTables(
      engine,
      writeTables(file.tables, mkdtempSync(join(folder, 'tables-'))),
    );
    duckDb = await openDuckDb(file.tables);
    return () => duckDb.close();
  });

  it.each(file.cases)('$title', async ({ expects, sql, params, skip, rows, message, span }) => {
    const request = { job: parseJob(sql), tables, params };
    if (expects === 'refused') {
      await expect(engine.explain(request)).rejects.toMatchObject({
        code: 'invalid-job',
        message: expect.stringContaining(message),
        ...(span && { span }),
      });
      return;
    }
    for (const variant of VARIANTS) {
      const run = engine.run({ ...request, ...variant });
      if (expects === 'fails') {
        await expect(run).rejects.toMatchObject({
          code: 'job-failed',
          message: expect.stringContaining(message),
        });
        continue;
      }
      const got = resultRows((await run).results.result);
      expect(difference(got, rows, expects === 'ordered'), JSON.stringify(variant)).toBeUndefined();
    }
    if (expects === 'fails' || skip.includes('duckdb')) return;
    const second = await duckDb.query(sql, params);
    expect(difference(second, rows, expects === 'ordered'), 'DuckDB').toBeUndefined();
  });
});
