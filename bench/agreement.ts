// Checks that two answers, as CSV, hold the same rows.
import { DuckDBInstance } from '@duckdb/node-api';
import { statSync } from 'node:fs';
import { join } from 'node:path';
import type { Case } from './cases.ts';

/** Sums in another order differ in their last digits, and so may the ranks that follow from them. */
const TOLERANCE = 1e-7;

const connection = await (await DuckDBInstance.create()).connect();

async function rowsOf(sql: string, path: string) {
  // Spark writes a folder of parts, whose names sort in the answer's order.
  const files = statSync(path).isDirectory() ? join(path, 'part-*.csv') : path;
  return (await connection.runAndReadAll(sql, { files })).getRowsJS();
}

const READ = `read_csv($files, header = true, delim = ',', quote = '"', escape = '"'`;

const columnsOf = (path: string) =>
  rowsOf(`DESCRIBE FROM ${READ})`, path) as Promise<[name: string, type: string][]>;

/**
 * Gives a function that throws unless an answer agrees with the one at `reference`. Exact columns
 * are hashed row by row; each decimal column is summed with that hash as its weight, so that a value
 * on the wrong row shows.
 */
export async function agreementWith(
  reference: string,
  { ordered, approximate = [] }: Partial<Case>,
) {
  const columns = await columnsOf(reference);
  const isDecimal = ([name, type]: [string, string]) =>
    type === 'DOUBLE' || approximate.includes(name);
  // Systems spell a timestamp, and name a column that has no alias, each in its own way.
  const exact = columns
    .filter((column) => !isDecimal(column))
    .map(([name, type]) => `"${name}"${type === 'TIMESTAMP' ? '::TIMESTAMP' : ''}`);
  const names = columns.map(([name]) => `'${name}'`).join(', ');
  const sums = columns
    .filter(isDecimal)
    .map(([name]) => `, sum(abs("${name}"::DOUBLE + 1) * (1 + key % 997))`);
  const key = `hash(${[...exact, ordered ? 'row_number() OVER ()' : '0'].join(', ')})`;
  async function fingerprint(path: string) {
    // An answer with more columns is matched by their names.
    const renaming = (await columnsOf(path)).length > columns.length ? '' : `, names = [${names}]`;
    const [row] = await rowsOf(
      `SELECT count(*) || ' rows, hash ' || coalesce(sum(key), 0) ${sums.join('')}
       FROM (SELECT *, ${key} AS key FROM ${READ}${renaming}, all_varchar = true))`,
      path,
    );
    return row as [string, ...number[]];
  }

  const [rows, ...totals] = await fingerprint(reference);
  return async (system: string, path: string) => {
    const [ownRows, ...ownTotals] = await fingerprint(path);
    const isClose = (total: number, i: number) =>
      Math.abs(total - ownTotals[i]!) <= TOLERANCE * total;
    if (ownRows === rows && totals.every(isClose)) return;
    throw new Error(`${system}'s answer in ${path} differs from the one in ${reference}.`);
  };
}
