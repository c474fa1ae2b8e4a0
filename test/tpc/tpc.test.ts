// Every query of TPC-H and TPC-DS, on the same CSV files here and in DuckDB. TPC_SCALE sets their size,
// and with TPC_ENGINE=spark they run on a cluster.
import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { parseJob, tableNames } from '../../engine/jobs/index.ts';
import { localRuns } from '../local-runs.ts';
import { openDuckDb } from '../queries/duckdb.ts';
import { difference, resultRows } from '../queries/query-files.ts';
import { benchmarkFolder } from './data.ts';

const SCALE = Number(process.env.TPC_SCALE ?? 0.1);
const ON_SPARK = process.env.TPC_ENGINE === 'spark';
const SETTINGS = ON_SPARK ? { engine: 'spark' } : { memory: 2 ** 30 };

// A join that runs away has to fail, and not fill the machine.
const { engine } = localRuns({
  limits: { scratchBytes: 2 ** 31, runSeconds: ON_SPARK ? 300 : 60 },
});

/** A quotient or a mean of decimals is a decimal in Spark, with so many places, and a double in DuckDB. */
function rounded(rows, fields) {
  const places = fields.map(({ sqlType }) => /^decimal\(\d+,(\d+)/.exec(sqlType)?.[1]);
  const round = (cell, i) =>
    cell !== null && places[i] ? Number(Number(cell).toFixed(places[i])) : cell;
  return rows.map((row) => row.map(round));
}

describe.each([
  ['tpch', 22],
  ['tpcds', 99],
])('%s', (benchmark, count) => {
  const tables = {};
  let folder;
  let duckDb;

  beforeAll(async () => {
    folder = benchmarkFolder(benchmark, SCALE);
    duckDb = await openDuckDb([]);
    for (const name of readdirSync(folder).filter((file) => file.endsWith('.csv'))) {
      const [table, path] = [basename(name, '.csv'), join(folder, name)];
      tables[table] = { kind: 'text', reading: await engine.open([{ path, name }]) };
      // The queries take parts of postcodes, for which DuckDB does not make text of a number.
      const codes = tables[table].reading.fields.filter((field) => field.name.endsWith('_zip'));
      const cast = codes.map(({ name }) => `${name}::TEXT AS ${name}`).join();
      const file = `read_csv('${path}', sample_size = -1)`;
      await duckDb.query(
        `CREATE TABLE ${table} AS SELECT * ${cast && `REPLACE (${cast})`} FROM ${file}`,
      );
    }
    return () => duckDb.close();
  });

  it.each(Array.from({ length: count }, (_, i) => i + 1))('query %i', async (number) => {
    // The texts put names in double quotes, where Spark has backticks.
    const sql = readFileSync(join(folder, `${number}.sql`), 'utf8').replaceAll('"', '`');
    const job = parseJob(sql);
    const read = Object.fromEntries(tableNames(job).map((name) => [name, tables[name]]));
    const { results } = await engine.run({ job, tables: read, settings: SETTINGS });
    const { result } = results;
    const got = rounded(resultRows(result), result.fields);
    expect(difference(got, rounded(await duckDb.query(sql), result.fields), true)).toBeUndefined();
  });
});
