import { expect, test } from 'vitest';
import { csvOf, localRuns } from '../../../test/local-runs.ts';
import { parseJob } from '../../jobs/index.ts';

const { engine, table, run } = localRuns();

const WALK = `WITH RECURSIVE walk(id, weight) AS (
  SELECT 0L, 0 UNION ALL SELECT child, input.weight FROM walk JOIN input ON parent = walk.id)
  SELECT count(*), sum(weight) FROM walk`;

test('runs a level at a time, as stages of one job', async () => {
  const { rows, ofType } = await run(WALK, table('parent,child,weight\n0,1,5\n1,2,7\n1,3,1\n'));
  expect(rows).toEqual([[4, 13]]);
  const names = ofType('stages-planned').flatMap(({ stages }) => stages.map(({ name }) => name));
  expect(names.filter((name) => name.startsWith('Level'))).toEqual(
    [2, 3, 4].map((n) => `Level ${n} of walk`),
  );
  expect(ofType('job-started')).toHaveLength(1);
});

test('starts again if a later level finds that a column is wider than it seemed', async () => {
  const line = (i) => (i === 123_456 ? '1,2,0.5' : i === 0 ? '0,1,5' : `${i + 10},${i + 1e6},1`);
  const { rows, ofType } = await run(WALK, table(csvOf('parent,child,weight', 300_000, line)));
  expect(rows).toEqual([[3, 5.5]]);
  expect(ofType('stages-planned').flatMap(({ discarded }) => discarded)).toContain(0);
});

test('is explained by its first two levels', async () => {
  const input = table('parent,child,weight\n0,1,5\n');
  const { stages } = await engine.explain({ job: parseJob(WALK), tables: { input } });
  expect(stages.map(({ operators }) => operators[0])).toContain('Read walk');
});
