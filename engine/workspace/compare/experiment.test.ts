import { mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, it } from 'vitest';
import { parseJob } from '../../jobs/index.ts';
import { VARIANTS } from '../../model/comparison-variants.ts';
import { experimentSchema } from '../../model/comparison.ts';
import { Engine } from '../../jobs/runner/engine.ts';
import { compareVariants } from './experiment.ts';

const root = mkdtempSync(join(tmpdir(), 'stagelight-experiment-'));
const scratchFolder = join(root, 'scratch');
const path = join(root, 'sales.csv');
writeFileSync(
  path,
  `city,price\n${Array.from({ length: 8000 }, (_, i) => `c${i % 50},${i / 10}\n`).join('')}`,
);
const engine = new Engine();
afterAll(async () => {
  await engine.close();
  rmSync(root, { recursive: true });
});

const TOTALS = 'select city, sum(price), stddev(price) from input group by city';
const ONE_AND_TWO = [1, 2].map(VARIANTS.workers);

function compare(experiment, options = {}, sql = TOTALS) {
  const tables = { input: { kind: 'files', files: [{ path, name: 'sales.csv' }] } };
  const request = { job: parseJob(sql), tables, settings: { partitionSize: 8192, workers: 2 } };
  return compareVariants(engine, request, experimentSchema.parse(experiment), {
    scratchFolder,
    ...options,
  });
}

it('warms every variant up, then takes them in turns, and leaves no file behind', async () => {
  const activities = [];
  const onProgress = ({ activity }) => activities.push(activity);
  const { variants, sameResult } = await compare(
    { variants: ONE_AND_TWO, repeat: 2 },
    { onProgress },
  );
  expect(activities).toEqual([
    ...['1 worker, warm-up', '2 workers, warm-up'],
    ...['1 worker, run 1 of 2', '2 workers, run 1 of 2'],
    ...['2 workers, run 2 of 2', '1 worker, run 2 of 2'],
    'Checking the results',
  ]);
  expect(sameResult).toBe(true);
  expect(variants.map((v) => [v.workers, v.executors.length, v.timesMs.length, v.cached])).toEqual([
    [1, 1, 2, true],
    [2, 2, 2, true],
  ]);
  expect(readdirSync(scratchFolder)).toEqual([]);
});

it('reads the text in every cold run', async () => {
  const { variants } = await compare({ variants: ONE_AND_TWO, repeat: 1, cache: 'cold' });
  expect(variants.map((variant) => variant.cached)).toEqual([false, false]);
});

it('finds the same rows under every stock variant', async () => {
  const { sequential, reducers, combiner, mapReduce } = VARIANTS;
  const variants = [sequential, reducers(4), combiner(false), mapReduce];
  const comparison = await compare({ variants, repeat: 1 });
  expect(comparison.resultCheck).toMatch(/^Every variant gave/);
  expect(comparison.variants[0].stages).toMatchObject([{ tasks: 1 }]);
});

it('sweeps over growing parts of the input', async () => {
  const { sweep } = await compare({ variants: ONE_AND_TWO, repeat: 1, sweep: true });
  const rows = sweep.points.map((point) => point.rows);
  expect(rows.length).toBeGreaterThan(2);
  expect(rows).toEqual([...new Set(rows)].sort((a, b) => a - b));
  expect(rows.at(-1)).toBe(8000);
});

it('stops when it is cancelled, and names the variant that fails', async () => {
  const stopper = new AbortController();
  const onProgress = ({ done }) => done === 3 && stopper.abort();
  const cancelled = compare({ variants: ONE_AND_TWO }, { onProgress, signal: stopper.signal });
  await expect(cancelled).rejects.toMatchObject({ code: 'cancelled' });
  const failing = compare({ variants: ONE_AND_TWO }, {}, 'select 1 / price from input');
  await expect(failing).rejects.toThrow(/^1 worker: .*zero/);
  expect(readdirSync(scratchFolder)).toEqual([]);
});
