// DuckDB as a second opinion, for queries on which its dialect and Spark's agree.
import { DuckDBInstance } from '@duckdb/node-api';
import type { Cell } from '../../engine/model/data-type.ts';
import type { TestTable } from './query-files.ts';

const TYPES = { integer: 'BIGINT', number: 'DOUBLE' };

const SETUP = `
  SET default_null_order = 'nulls_first_on_asc_last_on_desc';
  CREATE MACRO sort_array(a) AS list_sort(a);
  CREATE MACRO size(a) AS len(a);
  CREATE MACRO array_join(a, separator) AS array_to_string(a, separator);
  CREATE MACRO collect_list(x) AS coalesce(list(x) FILTER (WHERE x IS NOT NULL), []);
  CREATE MACRO collect_set(x) AS list_distinct(collect_list(x));
`;

/** The same meaning under another spelling. */
const SPELLINGS: [RegExp, string][] = [
  [/`/g, '"'],
  [/<=>/g, 'IS NOT DISTINCT FROM'],
  [/LEFT (SEMI|ANTI)/g, '$1'],
  [/\bexplode\(/g, 'unnest('],
  [/\bsplit\(/g, 'regexp_split_to_array('],
  [/\bpercentile\(/g, 'quantile_cont('],
  [/\bpercentile_approx\(/g, 'quantile_disc('],
  [/\b(min|max)_by\(/g, 'arg_$1_null('],
  [/\* EXCEPT/g, '* EXCLUDE'],
];

function cellOf(value): Cell {
  if (typeof value === 'bigint')
    return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
  if (typeof value === 'number') return Number.isFinite(value) ? value : String(value);
  if (typeof value !== 'object' || value === null) return value;
  if ('items' in value) return value.items.map(cellOf);
  return 'scale' in value ? value.toDouble() : value.toString();
}

export async function openDuckDb(tables: TestTable[]) {
  const instance = await DuckDBInstance.create(':memory:', { threads: '1' });
  const connection = await instance.connect();
  await connection.run(SETUP);
  for (const { name, fields, rows } of tables) {
    const columns = fields.map((field) => `"${field.name}" ${TYPES[field.type] ?? field.type}`);
    await connection.run(`CREATE TABLE ${name} (${columns.join(', ')})`);
    const spell = (cell) => (cell === null ? 'NULL' : `'${cell.replaceAll("'", "''")}'`);
    const values = rows.map((row) => `(${row.map(spell).join(', ')})`);
    if (rows.length > 0) await connection.run(`INSERT INTO ${name} VALUES ${values.join(', ')}`);
  }
  return {
    async query(sql: string, params: Record<string, string> = {}): Promise<Cell[][]> {
      const spelt = SPELLINGS.reduce((text, [spark, duck]) => text.replace(spark, duck), sql);
      const filled = spelt.replace(/(?<![:\w]):([a-z_]+)/g, (_, name) =>
        /^[\d.]+$/.test(params[name]) ? params[name] : `'${params[name]}'`,
      );
      return (await connection.runAndReadAll(filled)).getRows().map((row) => row.map(cellOf));
    },
    close() {
      connection.closeSync();
      instance.closeSync();
    },
  };
}
