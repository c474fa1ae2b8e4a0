import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { QUICK_JAVA } from './start-cluster.ts';

const PROGRAM = `import sys
from pyspark import SparkContext
sc = SparkContext()
counts = sc.textFile(sys.argv[1], 2).flatMap(str.split).map(lambda w: (w, 1)).reduceByKey(max)
print(sorted(counts.collect()), sc._jsc is not None)
print(counts.count())
sys.exit(3)
`;

it('gives a Python program to spark-submit, and reports its jobs and stages', () => {
  const cwd = mkdtempSync(join(tmpdir(), 'stagelight-python-'));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  writeFileSync(join(cwd, 'job.py'), PROGRAM);
  writeFileSync(join(cwd, 'words.txt'), 'b a\na b\n');
  const flags = ['--engine', 'spark', '--workers', '2', '--events', 'events.jsonl'];
  const run = spawnSync(
    process.execPath,
    [resolve('bin/stagelight.js'), 'submit', ...flags, 'job.py', 'words.txt'],
    { cwd, encoding: 'utf8', env: { ...process.env, ...QUICK_JAVA } },
  );
  expect(run, run.stderr).toMatchObject({ status: 3, stdout: "[('a', 1), ('b', 1)] True\n2\n" });

  const lines = readFileSync(join(cwd, 'events.jsonl'), 'utf8').trim().split('\n');
  const events = (type) => lines.map((line) => JSON.parse(line)).filter((e) => e.type === type);
  expect(events('job-started')).toMatchObject([
    { name: 'collect', line: 5, skipped: [] },
    { name: 'count', line: 6, skipped: [0] },
  ]);
  expect(events('stages-planned').flatMap(({ stages }) => stages)).toMatchObject([
    { name: 'reduceByKey', job: 0, role: 'map', tasks: 2 },
    { name: 'collect', job: 0, inputs: [{ stage: 0 }] },
    { name: 'count', job: 1, inputs: [{ stage: 0 }] },
  ]);
  const read = events('task-finished').filter(({ stage }) => stage === 0);
  expect(read.reduce((sum, { metrics }) => sum + metrics.rowsIn, 0)).toBe(2);
  expect(events('stage-finished')).toHaveLength(3);
});
