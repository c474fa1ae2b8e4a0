import type { Order } from '../order.ts';

export const order = JSON.parse(process.argv[2]!) as Order;

async function time(work: () => Promise<unknown>): Promise<number> {
  const began = performance.now();
  await work();
  return performance.now() - began;
}

/** Times loading once and the query `repeat` times, each after `reset`, and prints the times. */
export async function timeLoaded(
  steps: Record<'load' | 'query' | 'reset', () => Promise<unknown>>,
) {
  const loadMs = await time(steps.load);
  await steps.query();
  const timesMs = [];
  for (let i = 0; i < order.repeat!; i++) {
    await steps.reset();
    timesMs.push(await time(steps.query));
  }
  console.log(JSON.stringify({ loadMs, timesMs }));
}
