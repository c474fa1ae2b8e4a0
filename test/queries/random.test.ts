// QUERY_SEEDS=1000-5000 runs other seeds than the few that every test run covers.
import { mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { parseJob } from '../../engine/jobs/index.ts';
import { localRuns } from '../local-runs.ts';
import { openDuckDb } from './duckdb.ts';
import { difference, resultRows, writeTables } from './query-files.ts';
import { randomQuery, randomTables } from './random-queries.ts';
import { openTables, VARIANTS } from './variants.ts';

const [first, end] = (process.env.QUERY_SEEDS ?? '0-100').split('-').map(Number);
const seeds = Array.from({ length: end - first }, (_, i) => first + i);
const tablesOf = (seed: number) => Math.floor(seed / 50);

const { engine, folder } = localRuns();

describe.each([...new Set(seeds.map(tablesOf))])('random tables %i', (tableSeed) => {
  let tables;
  let duckDb;

  beforeAll(async () => {
    const data = randomTables(tableSeed);
    tables = await openTables(engine, writeTables(data, mkdtempSync(join(folder, 'tables-'))));
    duckDb = await openDuckDb(data);
    return () => duckDb.close();
  });

  it.each(seeds.filter((seed) => tablesOf(seed) === tableSeed))(
    'query %i agrees with DuckDB',
    async (seed) => {
      const { sql, ordered } = randomQuery(seed);
      // For the few correlations that DuckDB cannot undo, the variants have to agree among themselves.
      let wanted = await duckDb.query(sql).catch((error) => {
        if (!error.message.startsWith('Not implemented')) throw error;
      });
      for (const variant of VARIANTS) {
        const { results } = await engine.run({ job: parseJob(sql), tables, ...variant });
        wanted ??= resultRows(results.result);
        const fault = difference(resultRows(results.result), wanted, ordered);
        expect(fault, `${sql}\n${JSON.stringify(variant)}`).toBeUndefined();
      }
    },
  );
});
