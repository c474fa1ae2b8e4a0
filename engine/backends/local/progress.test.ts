import { afterEach, expect, test, vi } from 'vitest';
import { csvOf, localRuns } from '../../../test/local-runs.ts';
import { newGauge, setGauge, watchGauge } from './progress.ts';

const { table, run } = localRuns();
afterEach(() => vi.useRealTimers());

test('a gauge is reported when it has moved, with its share of the rows', () => {
  vi.useFakeTimers();
  const [gauge, report] = [newGauge(), vi.fn()];
  const stop = watchGauge(
    gauge,
    { kind: 'shuffled', blocks: [{ rows: 30 }, { rows: 10 }] },
    report,
  );
  setGauge(gauge, 10, 7);
  vi.advanceTimersByTime(2000);
  stop();
  setGauge(gauge, 20, 9);
  vi.advanceTimersByTime(2000);
  expect(report.mock.calls).toEqual([[{ rowsIn: 10, bytesOut: 7, share: 0.25 }]]);
});

test('a task that has not ended tells of the rows that it has got through', async () => {
  const cancel = new AbortController();
  const onEvent = ({ type }) => type === 'attempt-progress' && cancel.abort();
  const stuck = 'export function map(row) { while (row.n === 99999); }';
  const { ofType } = await run(stuck, table(csvOf('n', 100_000, String)), {
    onEvent,
    signal: cancel.signal,
    settings: { workers: 1 },
  });
  expect(ofType('attempt-progress')[0].rowsIn).toBeGreaterThan(0);
  expect(ofType('task-finished')).toEqual([]);
});
