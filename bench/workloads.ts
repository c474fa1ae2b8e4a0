// Many queries over the same tables: TPC-H, and a web site's log.
import { mkdirSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { benchmarkFolder } from '../test/tpc/data.ts';
import { agreementWith } from './agreement.ts';
import { runContender, type System } from './contenders.ts';
import { convertedPath, datasetPath } from './datasets.ts';
import { CACHE } from './folders.ts';
import type { Order } from './order.ts';
import { readIntoCache, type Conditions, type Mode, type Timing } from './race.ts';
import { LOG_QUERIES } from './web-log.ts';

export interface Workload {
  tables: Record<string, string>;
  queries: Record<string, string>;
}

/** Scale 1 for every ten million rows asked for. */
export function tpch({ rows }: Conditions): Workload {
  const folder = benchmarkFolder('tpch', rows / 10_000_000);
  const tables = readdirSync(folder).filter((file) => file.endsWith('.csv'));
  const query = (number: number) =>
    readFileSync(join(folder, `${number}.sql`), 'utf8').replace(/;\s*$/, '');
  return {
    tables: Object.fromEntries(tables.map((file) => [basename(file, '.csv'), join(folder, file)])),
    queries: Object.fromEntries(Array.from({ length: 22 }, (_, i) => [`Q${i + 1}`, query(i + 1)])),
  };
}

export async function log({ rows }: Conditions): Promise<Workload> {
  return { tables: { log: await datasetPath('log', rows) }, queries: LOG_QUERIES };
}

async function converted(tables: Workload['tables'], prefix: string, format: 'parquet' | 'jsonl') {
  const paths: Workload['tables'] = {};
  for (const [table, csv] of Object.entries(tables))
    paths[table] = await convertedPath(csv, `${prefix}-${table}`, format);
  return paths;
}

export async function tpchAsParquet(conditions: Conditions): Promise<Workload> {
  const { tables, queries } = tpch(conditions);
  return { tables: await converted(tables, `tpch-${conditions.rows}`, 'parquet'), queries };
}

/** Reading is nearly all of the work, so a few queries stand for the rest: from one column to all. */
const JSON_QUERIES = ['count', 'by-status', 'top-urls', 'titles-like', 'earliest-matches'] as const;

export async function logAsJson(conditions: Conditions): Promise<Workload> {
  const { tables } = await log(conditions);
  return {
    tables: await converted(tables, `log-${conditions.rows}`, 'jsonl'),
    queries: Object.fromEntries(JSON_QUERIES.map((name) => [name, LOG_QUERIES[name]])),
  };
}

const ANSWERS = join(CACHE, 'answers');
const folderOf = (system: System) => join(ANSWERS, system);
const answerOf = (system: System, query: string) => join(folderOf(system), `${query}.csv`);

/** For each query, a timing of each system. That of a system that refuses the query has no times. */
type Races = Map<string, Timing[]>;

function raceLoaded(workload: Workload, systems: System[], { threads, repeat }: Conditions): Races {
  const accounts = systems.map((system) =>
    runContender(system, {
      ...workload,
      name: '',
      sql: '',
      threads,
      repeat,
      out: folderOf(system),
    }),
  );
  return new Map(
    Object.keys(workload.queries).map((name) => [
      name,
      accounts.map(({ timesByQuery, peakBytes }, i) => ({
        label: systems[i]!,
        timesMs: timesByQuery![name] ?? [],
        peakBytes,
      })),
    ]),
  );
}

/** The systems take turns on one query, each given only the tables that it names. */
function raceFromFiles(
  { name, sql, tables, threads }: Omit<Order, 'out'>,
  systems: System[],
  repeat: number,
): Timing[] {
  console.error(`${name}…`);
  const named = Object.entries(tables).filter(([table]) => new RegExp(`\\b${table}\\b`).test(sql));
  const order = { name, sql, tables: Object.fromEntries(named), threads };
  const timings = systems.map((label): Timing => ({ label, timesMs: [], peakBytes: 0 }));
  for (let round = 0; round < repeat; round++) {
    systems.forEach((system, i) => {
      const { timesMs, peakBytes } = runContender(system, {
        ...order,
        out: answerOf(system, name),
      });
      timings[i]!.timesMs.push(...timesMs);
      timings[i]!.peakBytes = Math.max(timings[i]!.peakBytes, peakBytes);
    });
  }
  return timings;
}

/** Races a workload, and checks every answer against the second system's. */
export async function raceWorkload(
  workload: Workload,
  mode: Mode,
  systems: System[],
  conditions: Conditions,
): Promise<Races> {
  const { tables, queries } = workload;
  for (const path of Object.values(tables)) await readIntoCache(path);
  for (const system of systems) mkdirSync(folderOf(system), { recursive: true });
  const { threads, repeat } = conditions;
  const races =
    mode === 'loaded'
      ? raceLoaded(workload, systems, conditions)
      : new Map(
          Object.entries(queries).map(([name, sql]) => [
            name,
            raceFromFiles({ name, sql, tables, threads }, systems, repeat),
          ]),
        );
  for (const [name, timings] of races) {
    const answered = systems.filter((_, i) => timings[i]!.timesMs.length > 0);
    if (answered.length < 2) continue;
    const check = await agreementWith(answerOf(answered[1]!, name), {});
    for (const system of answered.toSpliced(1, 1)) await check(system, answerOf(system, name));
  }
  rmSync(ANSWERS, { recursive: true });
  return races;
}
