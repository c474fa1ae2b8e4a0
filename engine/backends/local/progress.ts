// A worker cannot send messages while it computes, so it counts in shared memory, and the scheduler looks.
import type { AttemptProgress } from '../../model/events.ts';
import { sum } from '../../model/statistics.ts';
import type { TaskSource } from './task.ts';

const LOOK_MS = 500;
const [ROWS_IN, BYTES_OUT] = [0, 1];

export type Gauge = BigInt64Array;

export const newGauge = (): Gauge => new BigInt64Array(new SharedArrayBuffer(16));

export function setGauge(gauge: Gauge, rowsIn: number, bytesOut: number): void {
  Atomics.store(gauge, ROWS_IN, BigInt(rowsIn));
  Atomics.store(gauge, BYTES_OUT, BigInt(bytesOut));
}

/** Where they are known before the task runs. */
export function rowsOf(source: TaskSource): number | undefined {
  const blocks =
    source.kind === 'cached'
      ? source.columns[0]
      : source.kind === 'shuffled'
        ? source.blocks
        : undefined;
  return blocks && sum(blocks, (block) => block.rows);
}

/** Reports an attempt's gauge whenever it has moved, until the returned function is called. */
export function watchGauge(
  gauge: Gauge,
  source: TaskSource,
  report: (progress: AttemptProgress) => void,
): () => void {
  setGauge(gauge, 0, 0);
  let reported = 0;
  const timer = setInterval(() => {
    const rowsIn = Number(Atomics.load(gauge, ROWS_IN));
    if (rowsIn === reported) return;
    reported = rowsIn;
    const rows = rowsOf(source);
    report({
      rowsIn,
      bytesOut: Number(Atomics.load(gauge, BYTES_OUT)),
      ...(rows && { share: Math.min(1, rowsIn / rows) }),
    });
  }, LOOK_MS);
  return () => clearInterval(timer);
}
