import { DuckDBInstance } from '@duckdb/node-api';
import { order, timeLoaded } from './timing.ts';

const quoted = (text: string) => `'${text.replaceAll("'", "''")}'`;

function reader(path: string): string {
  if (path.endsWith('.parquet')) return `read_parquet(${quoted(path)})`;
  if (path.endsWith('.jsonl')) return `read_ndjson(${quoted(path)})`;
  const asLines = `, columns = {'line': 'VARCHAR'}, header = false, delim = '\x01', quote = '', auto_detect = false`;
  return `read_csv(${quoted(path)}${path.endsWith('.txt') ? asLines : ''})`;
}

// Without the promise of input order DuckDB is at its fastest; ORDER BY still holds.
const settings = { threads: String(order.threads), preserve_insertion_order: 'false' };
const connection = await (await DuckDBInstance.create(':memory:', settings)).connect();

async function define(kind: 'VIEW' | 'TABLE'): Promise<void> {
  for (const [name, path] of Object.entries(order.tables)) {
    await connection.run(`CREATE ${kind} ${name} AS FROM ${reader(path)}`);
  }
}
const write = (sql: string, path: string) =>
  connection.run(`COPY (${sql}) TO ${quoted(path)} (FORMAT csv)`);

if (order.repeat === undefined) {
  await define('VIEW');
  await write(order.sql, order.out);
} else {
  await timeLoaded({
    load: () => define('TABLE'),
    query: (sql) => connection.run(`CREATE TEMP TABLE answer AS ${sql}`),
    async write(path) {
      await connection.run('SET preserve_insertion_order = true');
      await write('FROM answer', path);
      await connection.run('SET preserve_insertion_order = false');
    },
    reset: () => connection.run('DROP TABLE answer'),
  });
}
