import { createReadStream, mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { finished } from 'node:stream/promises';
import { agreementWith } from './agreement.ts';
import type { Case } from './cases.ts';
import { runContender, type System } from './contenders.ts';
import { datasetPath } from './datasets.ts';
import { CACHE } from './folders.ts';
import type { Order } from './order.ts';

export interface Conditions {
  rows: number;
  threads: number;
  repeat: number;
  peers: System[];
}

export type Mode = 'from CSV' | 'from Parquet' | 'from JSON lines' | 'loaded';

export interface Entrant {
  system: System;
  /** Its heading, if not the system's name. */
  label?: string;
  flags?: string[];
  order?: Partial<Order>;
}

export interface Timing {
  label: string;
  timesMs: number[];
  peakBytes: number;
  loadMs?: number;
}

export async function tablePaths(one: Case, rows: number): Promise<Record<string, string>> {
  const paths: Record<string, string> = {};
  for (const [table, dataset] of Object.entries(one.tables))
    paths[table] = await datasetPath(dataset, rows);
  return paths;
}

/** A machine may drop idle files from its cache, and whoever went first would then wait for the disk. */
export function readIntoCache(path: string): Promise<void> {
  return finished(createReadStream(path, { highWaterMark: 2 ** 22 }).resume());
}

/**
 * Runs the entrants on one case, one process at a time, and checks every answer against the last
 * entrant's. From CSV they take turns, so a drift in the machine's speed touches them all.
 */
export async function race(
  one: Case,
  mode: Mode,
  entrants: Entrant[],
  { rows, threads, repeat }: Conditions,
): Promise<Timing[]> {
  console.error(`${one.name}, ${mode}…`);
  const tables = await tablePaths(one, rows);
  for (const path of Object.values(tables)) await readIntoCache(path);
  const answers = join(CACHE, 'answers');
  mkdirSync(answers, { recursive: true });
  const orders = entrants.map(({ system, order }, i): Order => ({
    name: one.name,
    job: one.job,
    sql: (system === 'Spark' && one.sparkSql) || one.sql,
    tables,
    threads,
    out: join(answers, `${i}.csv`),
    repeat: mode === 'loaded' ? repeat : undefined,
    ...order,
  }));

  const timings = entrants.map(({ system, label }): Timing => ({
    label: label ?? system,
    timesMs: [],
    peakBytes: 0,
  }));
  for (let round = 0; round < (mode === 'loaded' ? 1 : repeat); round++) {
    entrants.forEach(({ system, flags }, i) => {
      // Spark takes ten times as long as the rest, and its ratio does not hang on noise.
      if (system === 'Spark' && round > 0) return;
      const { timesMs, peakBytes, loadMs } = runContender(system, orders[i]!, flags);
      const timing = timings[i]!;
      timing.timesMs.push(...timesMs);
      Object.assign(timing, { loadMs, peakBytes: Math.max(timing.peakBytes, peakBytes) });
    });
  }

  if (entrants.length > 1) {
    const check = await agreementWith(orders.at(-1)!.out, one);
    for (const [i, { out }] of orders.slice(0, -1).entries()) await check(timings[i]!.label, out);
  }
  rmSync(answers, { recursive: true });
  return timings;
}
