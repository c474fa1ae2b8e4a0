import { mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { parseJob } from '../../engine/jobs/index.ts';
import { difference, loadQueryFiles, writeTables } from '../queries/query-files.ts';
import { randomQuery, randomTables } from '../queries/random-queries.ts';
import { openTables } from '../queries/variants.ts';
import { expectSameOnBoth, requestOf, runOnSpark, setUpEngines } from './both-engines.ts';

const { engine, folder, csv } = setUpEngines();
const open = (tables) =>
  openTables(engine, writeTables(tables, mkdtempSync(join(folder, 'tables-'))));

const runsOnSpark = ({ expects, skip }) => expects !== 'refused' && !skip.includes('spark');
const files = loadQueryFiles().filter((file) => file.cases.some(runsOnSpark));

describe.each(files)('$name', (file) => {
  const cases = file.cases.filter(runsOnSpark);
  let tables;
  beforeAll(async () => {
    tables = await open(file.tables);
  });

  it.concurrent.each(cases)('$title', async ({ expects, sql, params, rows }) => {
    const run = runOnSpark(engine, { job: parseJob(sql), tables, params });
    if (expects !== 'fails') {
      expect(difference((await run).rows, rows, expects === 'ordered')).toBeUndefined();
      return;
    }
    // A fault in the generated SQL must not pass for the failure that the case is about.
    await expect(run).rejects.toMatchObject({
      code: 'job-failed',
      message: expect.not.stringMatching(/PARSE_SYNTAX|UNRESOLVED|DATATYPE_MISMATCH/),
    });
  });
});

describe('random queries', () => {
  const seeds = Array.from({ length: Number(process.env.RANDOM_QUERIES ?? 20) }, (_, i) => i + 1);
  let tables;
  beforeAll(async () => {
    tables = await open(randomTables(1));
  });

  it.concurrent.each(seeds.map(randomQuery))('$sql', async ({ sql, ordered }) => {
    await expectSameOnBoth(engine, { job: parseJob(sql), tables }, ordered);
  });
});

describe('what Spark would leave to chance', () => {
  const rows = Array.from(
    { length: 300 },
    (_, i) => `${(i * 7) % 5},${(i * 11) % 13},n${(i * 17) % 29}`,
  );
  const input = csv('ties.csv', `g,v,name\n${rows.join('\n')}\n`);

  it.concurrent.each([
    'SELECT name FROM input ORDER BY g DESC',
    'SELECT name FROM input LIMIT 7 OFFSET 150',
    'SELECT g, collect_list(name), collect_set(v) FROM input GROUP BY g ORDER BY g',
    'SELECT g, collect_list(v) FROM (SELECT * FROM input ORDER BY name DESC) GROUP BY g ORDER BY g',
    'SELECT g, min_by(name, v), max_by(name, v), max_by(v, g), percentile_approx(v, 0.3) FROM input GROUP BY g ORDER BY g',
    'SELECT g, name, row_number() OVER w AS n, lag(name) OVER w FROM input WINDOW w AS (PARTITION BY g ORDER BY v) ORDER BY g, n',
    "SELECT * FROM (SELECT g, explode(split(name, '')) AS c FROM input UNION ALL SELECT v, name FROM input) ORDER BY g",
  ])('%s', async (sql) => {
    await expectSameOnBoth(engine, requestOf(sql, input, { settings: { reducers: 3 } }));
  });
});

describe('missing and tied values of every type', () => {
  const input = csv(
    'gaps.csv',
    'g,x,y,d,s,b\n1,1,2.5,2024-01-01,a,true\n1,1,3.5,2024-01-05,,false\n1,1,,2024-01-03,b,\n2,9007199254740993,1,,c,true\n2,5,1,2024-02-01,c,true\n3,,,,,\n',
  );

  it.concurrent.each([
    'SELECT g, percentile_approx(x, 1), percentile_approx(y, 0), percentile(DISTINCT y, 0.25), collect_list(DISTINCT s) FROM input GROUP BY g',
    'SELECT g, corr(x, y), min(b), max_by(d, x), max_by(b, x), max_by(y, x), min_by(s, x), max_by(s, x) FROM input GROUP BY g',
    'SELECT sum(y) OVER (ROWS 1 PRECEDING), collect_list(s) OVER (ORDER BY g DESC), max_by(s, y) OVER (PARTITION BY g) FROM input',
    'SELECT percentile_approx(y, 0.5) OVER (ORDER BY d), percentile(y, 0.5) OVER (ORDER BY d ROWS 1 PRECEDING) FROM input',
    'SELECT x IN (SELECT x FROM input WHERE g <> 2), x NOT IN (SELECT x FROM input WHERE g = 1), x IN (SELECT x FROM input WHERE g = 9) FROM input',
  ])('%s', async (sql) => {
    await expectSameOnBoth(engine, requestOf(sql, input), false);
  });
});

it("keeps users' text as text", async () => {
  const texts = [
    "it's \\' --",
    '${env:HOME} ${spark.app.id}',
    '\\u0041 \\% `a` /* ;',
    'é😀\u2028\n\t\0',
  ];
  const input = csv('odd.csv', 'a`b,A`B,_row,select,日本\n1,2,3,4,5\n');
  const job = 'SELECT *, :a AS a, :b AS `); --`, :c AS c, :d AS d FROM input';
  const params = { a: texts[0], b: texts[1], c: texts[2], d: texts[3] };
  const { spark } = await expectSameOnBoth(engine, requestOf(job, input, { params }));
  expect(spark.rows).toEqual([[1, 2, 3, 4, 5, ...texts]]);
});
