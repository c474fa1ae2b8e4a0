import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { csvOf, localRuns } from '../../test/local-runs.ts';
import { sampleInfo, sampleNames } from './samples/index.ts';

const { engine, folder, table, run } = localRuns();

describe('a sample', () => {
  test.each(sampleNames())('%s has the rows and types of its file', async (sample) => {
    const name = sampleInfo(sample).fileName;
    await engine.writeSample(sample, join(folder, name), 2000);
    const read = sample === 'text' ? { format: 'lines' } : {};
    const file = { kind: 'files', files: [{ path: join(folder, name), name }], read };
    const written = await run('SELECT * FROM input', file);
    const generated = await run('SELECT * FROM input', { kind: 'sample', sample, rows: 2000 });
    expect(generated.results.result.fields).toEqual(written.results.result.fields);
    expect(generated.rows).toEqual(written.rows);
  });

  test('generates only the rows that a limit wants', async () => {
    const input = { kind: 'sample', sample: 'sales', rows: 1e9 };
    const { rows, ofType } = await run('SELECT sale_id FROM input LIMIT 2 OFFSET 1', input);
    expect(rows).toEqual([[10_000_002], [10_000_003]]);
    expect(ofType('task-finished')[0].metrics.rowsIn).toBe(3);
  });
});

test('a stored table is split only as far as a limit reaches', async () => {
  const settings = { partitionSize: 256 };
  const { results } = await run('SELECT * FROM input', table(csvOf('n', 2000, String)), {
    settings,
  });
  const input = { kind: 'stored', table: results.result };
  const { rows, ofType } = await run('SELECT n FROM input LIMIT 2', input, { settings });
  expect(results.result.parts.length).toBeGreaterThan(9);
  expect([rows, ofType('stage-started')[0].tasks]).toEqual([[[0], [1]], 1]);
});
