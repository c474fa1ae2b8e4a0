// Runs last, as it leaves the cluster with one worker.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { foldEvents } from '../../engine/model/run-state/index.ts';
import { localCluster, sparkStatus } from '../../engine/backends/spark/index.ts';
import { requestOf, runOnSpark, setUpEngines } from './both-engines.ts';

const { engine, folder, csv } = setUpEngines({ trustScripts: true });

it('shows a killed worker as a lost executor, and still gives the right answer', async () => {
  // The reducers wait for this file, so the worker dies with a task in hand and map output on disk.
  const gate = join(folder, 'gate');
  const job = `/*---\nkind: script\n---*/
    export function map(row, emit) { emit(row.n % 50, row.n); }
    export function reduce(key, values, emit) {
      while (!process.getBuiltinModule('fs').existsSync(${JSON.stringify(gate)})) {
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 50);
      }
      emit({ key, total: [...values].reduce((a, b) => a + b) });
    }`;
  const input = csv('numbers.csv', `n\n${Array.from({ length: 1000 }, (_, i) => i).join('\n')}\n`);
  const worker = (await localCluster({})).processes.find(({ name }) => name === 'worker-2');
  const reducing = new Set();
  function onEvent({ type, stage, executor }) {
    if (type === 'executor-lost') writeFileSync(gate, '');
    if (type !== 'task-started' || stage !== 1 || reducing.has(executor)) return;
    if (reducing.add(executor).size === 2) process.kill(worker.pid, 'SIGKILL');
  }

  const settings = { reducers: 2 * (await sparkStatus({})).executors[0].cores + 2 };
  const { rows, events } = await runOnSpark(engine, requestOf(job, input, { settings }), {
    onEvent,
  });
  expect(rows.sort((a, b) => a[0] - b[0])).toEqual(
    Array.from({ length: 50 }, (_, key) => [key, 9500 + 20 * key]),
  );
  const state = foldEvents(events);
  expect([...state.executors.values()].filter(({ lost }) => lost)).toHaveLength(1);
  expect([...state.stages.values()].at(-1)).toMatchObject({
    status: 'finished',
    finished: settings.reducers,
  });
  expect((await sparkStatus({})).executors).toHaveLength(1);
});
