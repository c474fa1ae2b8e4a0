import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Account, Order } from '../order.ts';

export const order = JSON.parse(process.argv[2]!) as Order;

async function time(work: () => Promise<unknown>): Promise<number> {
  const began = performance.now();
  await work();
  return performance.now() - began;
}

interface Steps {
  load(): Promise<unknown>;
  query(sql: string): Promise<unknown>;
  /** Writes the last query's answer as CSV. */
  write(path: string): Promise<unknown>;
  /** Drops that answer. */
  reset(): Promise<unknown>;
}

async function timeQuery(steps: Steps, sql: string, out: string): Promise<number[]> {
  await steps.query(sql);
  const timesMs = [];
  for (let i = 0; i < order.repeat!; i++) {
    await steps.reset();
    timesMs.push(await time(() => steps.query(sql)));
  }
  await steps.write(out);
  await steps.reset();
  return timesMs;
}

/** Times loading once and each query `repeat` times, and prints the times. */
export async function timeLoaded(steps: Steps): Promise<void> {
  const account: Partial<Account> = { loadMs: await time(() => steps.load()) };
  if (order.queries) {
    mkdirSync(order.out);
    account.timesByQuery = {};
    for (const [name, sql] of Object.entries(order.queries))
      account.timesByQuery[name] = await timeQuery(steps, sql, join(order.out, `${name}.csv`));
  } else {
    account.timesMs = await timeQuery(steps, order.sql, order.out);
  }
  console.log(JSON.stringify(account));
}
