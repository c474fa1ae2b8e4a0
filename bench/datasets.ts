// Seeded inputs, generated once into the cache folder. The same name and rows give the same file.
import { DuckDBInstance } from '@duckdb/node-api';
import { existsSync, mkdirSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { Engine } from '../engine/index.ts';
import { CACHE } from './folders.ts';
import { webLog } from './web-log.ts';

/** A whole number below `count`, drawn for row `i` from the stream `stream`. */
const draw = (stream: number, count: number) =>
  `(hash(i * 16 + ${stream}) % ${Math.max(1, Math.round(count))})::BIGINT`;
const amount = (stream: number) => `${draw(stream, 100e6)} / 1e6`;
/** Every number below `rows` once, in a scattered order. */
const scattered = (rows: number, step: number) => `i * ${step} % ${rows}`;

/** For each generated table: how many rows it has per row asked for, and its columns. */
const GENERATED = {
  log: webLog,
  /** The shape of db-benchmark's G1 data: keys with 100 values, and with one per 100 rows. */
  groups: (rows: number) => ({
    rows,
    columns: `printf('id%03d', 1 + ${draw(0, 100)}) AS id1, printf('id%03d', 1 + ${draw(1, 100)}) AS id2,
      printf('id%010d', 1 + ${draw(2, rows / 100)}) AS id3,
      1 + ${draw(3, 100)} AS id4, 1 + ${draw(4, 100)} AS id5, 1 + ${draw(5, rows / 100)} AS id6,
      1 + ${draw(6, 5)} AS v1, 1 + ${draw(7, 15)} AS v2, ${amount(8)} AS v3`,
  }),
  facts: (rows: number) => ({
    rows,
    columns: `${scattered(rows, 7_368_787)} AS id, ${draw(0, rows / 1000)} AS shop, ${amount(1)} AS v1`,
  }),
  shops: (rows: number) => ({
    rows: rows / 1000,
    columns: `i AS shop, printf('area%03d', ${draw(2, 100)}) AS area, ${amount(3)} AS v2`,
  }),
  /** Nine in ten of its ids are in `facts`. */
  details: (rows: number) => ({
    rows,
    columns: `${scattered(rows, 15_485_863)} + ${rows / 10} AS id,
      printf('area%03d', ${draw(4, 100)}) AS area, ${amount(5)} AS v2`,
  }),
  /** One key has nine rows in ten. */
  skewed: (rows: number) => ({
    rows,
    columns: `'user' || if(${draw(0, 10)} > 0, 0, ${draw(1, rows / 10)}) AS account, ${amount(2)} AS v`,
  }),
  /** Every row has doubled quotes, commas and a line break inside quotes. */
  quoted: (rows: number) => ({
    rows,
    columns: `i AS id, printf('Team "%d", floor %d', ${draw(0, 50)}, ${draw(1, 4)}) AS team,
      printf(E'Said "no, item %d", then left.\\nCall back, ref %d', ${draw(2, 1e4)}, i) AS note,
      ${draw(3, 100)} AS score`,
  }),
  stations: (rows: number) => ({
    rows: rows * 10,
    columns: `left('Station upon the river', (4 + ${draw(0, 413)} % 9)::INT) || ${draw(0, 413)} AS station,
      (${draw(1, 1000)} - 400) / 10 AS temperature`,
  }),
  /** Almost every row is a group of its own. */
  keys: (rows: number) => ({
    rows: rows * 3,
    columns: `${scattered(rows * 3, 7_368_787)} AS id, ${draw(0, 100)} AS bucket, ${amount(1)} AS v`,
  }),
};

/** The gallery's own samples, with their rows per row asked for. The text then has 500 MB. */
const SAMPLES = {
  links: 1,
  sales: 1,
  orders: 1,
  listings: 1,
  readings: 1,
  shoppers: 1,
  text: 0.67,
};

export type DatasetName = keyof typeof GENERATED | keyof typeof SAMPLES;

const isSample = (name: DatasetName): name is keyof typeof SAMPLES => name in SAMPLES;

async function copy(select: string, path: string, format: string): Promise<void> {
  const database = await DuckDBInstance.create();
  const connection = await database.connect();
  await connection.run(`COPY (${select}) TO $path (FORMAT ${format})`, { path });
  connection.closeSync();
  database.closeSync();
}

async function generate(name: DatasetName, rows: number, path: string): Promise<void> {
  if (isSample(name)) {
    const engine = new Engine();
    return engine
      .writeSample(name, path, Math.round(rows * SAMPLES[name]))
      .finally(() => engine.close());
  }
  const table = GENERATED[name](rows);
  await copy(`SELECT ${table.columns} FROM range(${Math.ceil(table.rows)}) t(i)`, path, 'csv');
}

async function cachedFile(file: string, make: (path: string) => Promise<void>): Promise<string> {
  const folder = join(CACHE, 'data');
  const path = join(folder, file);
  if (!existsSync(path)) {
    console.error(`Generating ${file}…`);
    mkdirSync(folder, { recursive: true });
    await make(`${path}.partial`);
    renameSync(`${path}.partial`, path);
  }
  return path;
}

export function datasetPath(name: DatasetName, rows: number): Promise<string> {
  const file = `${name}-${rows}.${name === 'text' ? 'txt' : 'csv'}`;
  return cachedFile(file, (path) => generate(name, rows, path));
}

/** A CSV file as DuckDB writes it in another format, with its default settings. */
export function convertedPath(csv: string, name: string, format: 'parquet' | 'jsonl') {
  const select = `FROM read_csv('${csv.replaceAll("'", "''")}')`;
  return cachedFile(`${name}.${format}`, (path) =>
    copy(select, path, format === 'jsonl' ? 'json' : format),
  );
}
