import { join } from 'node:path';
import { afterAll, expect, it } from 'vitest';
import {
  galleryJob,
  galleryJobs,
  sampleInfo,
  writeSample,
} from '../../engine/workspace/gallery/index.ts';
import { localRuns } from '../local-runs.ts';
import { openDuckDb } from './duckdb.ts';
import { difference, resultRows } from './query-files.ts';

const { engine, folder } = localRuns();
const duckDb = await openDuckDb([]);
afterAll(() => duckDb.close());

async function runOnSample(id, params = {}) {
  const { job } = galleryJob(id);
  const name = sampleInfo(job.header.sample).fileName;
  const path = join(folder, name);
  writeSample(job.header.sample, path, 3000);
  const tables = { input: { kind: 'files', files: [{ path, name }] } };
  const settings = { workers: 2, partitionSize: 40_000 };
  const { results } = await engine.run({ job, tables, params, settings });
  return { path, result: results.result };
}

const loyalty = (year) => `
  WITH totals AS (
    SELECT "Customer ID" AS customer, list_sort(list_distinct(list(Segment))) AS segments,
      count(DISTINCT "Order ID") AS orders, sum(Sales::DECIMAL(18, 2)) AS total,
      count_if(year("Order Date") = ${year}) AS purchases
    FROM SAMPLE GROUP BY 1)
  SELECT row_number() OVER (ORDER BY total DESC, customer), customer,
    array_to_string(segments, ', '), len(segments), orders, total, purchases
  FROM totals ORDER BY 1`;

const words = (word) => `
  SELECT ${word} AS word, count(*) FROM (SELECT unnest(regexp_extract_all(content, '\\S+')) AS w FROM read_text(PATH))
  GROUP BY 1 ORDER BY 2 DESC, 1`;

// Each question is asked of DuckDB in other words than the job's.
it.each([
  ['customer-loyalty', {}, loyalty(2025)],
  ['customer-loyalty', { year: 2023 }, loyalty(2023)],
  [
    'region-extremes',
    {},
    `SELECT Region, sum(Sales) AS total, CASE rank() OVER (ORDER BY sum(Sales)) WHEN 1 THEN 'min' WHEN 6 THEN 'max' END
     FROM SAMPLE GROUP BY 1 ORDER BY 2 DESC`,
  ],
  ['sales-by-city', {}, 'SELECT city, sum(price) FROM SAMPLE GROUP BY 1 ORDER BY 2 DESC'],
  [
    'sales-by-city',
    { year: 2022 },
    "SELECT city, sum(price) FROM SAMPLE WHERE date BETWEEN '2022-01-01' AND '2022-12-31' GROUP BY 1 ORDER BY 2 DESC",
  ],
  [
    'yearly-statistics',
    {},
    `SELECT station, year(date), count(t), min(t), max(t), avg(t), stddev(t), median(t), quantile_disc(t, 0.5)
     FROM (SELECT *, temperature AS t FROM SAMPLE) GROUP BY 1, 2 ORDER BY 1, 2`,
  ],
  [
    'average-price',
    {},
    'SELECT neighbourhood, room_type, avg(price), count(*) FROM SAMPLE WHERE number_of_reviews > 9 GROUP BY 1, 2 ORDER BY 1, 2',
  ],
  [
    'top-hosts',
    { n: 2 },
    `SELECT neighbourhood, row_number() OVER (PARTITION BY neighbourhood ORDER BY count(DISTINCT id) DESC, host_id) AS n,
       host_id, count(DISTINCT id)
     FROM SAMPLE GROUP BY neighbourhood, host_id QUALIFY n <= 2 ORDER BY 1, 2`,
  ],
  ['word-count-program', {}, `${words('w')} LIMIT 100`],
  [
    'sales-by-city-program',
    {},
    `SELECT city, year(date)::TEXT, round(sum(price), 2) FROM SAMPLE
     WHERE city IS NOT NULL AND date IS NOT NULL AND price IS NOT NULL GROUP BY 1, 2 ORDER BY 1, 2`,
  ],
  [
    'top-hosts-program',
    {},
    `SELECT neighbourhood, row_number() OVER (PARTITION BY neighbourhood ORDER BY count(DISTINCT id) DESC, host_id) AS n,
       host_id, count(DISTINCT id)
     FROM SAMPLE GROUP BY neighbourhood, host_id QUALIFY n <= 3 ORDER BY 1, 2`,
  ],
  [
    'pagerank',
    { rounds: 1 },
    `SELECT 'Page ' || target, 0.15 + 0.85 * sum(1 / links) AS rank
     FROM (SELECT *, count(*) OVER (PARTITION BY source) AS links FROM SAMPLE WHERE target IS NOT NULL)
     GROUP BY 1 ORDER BY 2 DESC LIMIT 20`,
  ],
  ['word-count', {}, words('w')],
  ['word-count', { lowercase: true, strip_punctuation: true }, words("lower(rtrim(w, '.,'))")],
])('%s with %j agrees with DuckDB on its sample', async (id, params, question) => {
  const { path, result } = await runOnSample(id, params);
  const sql = question.replace('SAMPLE', 'read_csv(PATH)').replace('PATH', `'${path}'`);
  const wanted = await duckDb.query(sql);
  expect(wanted.length).toBeGreaterThan(1);
  expect(difference(resultRows(result), wanted, true)).toBeUndefined();
});

// Python's own tests run its programs.
it.each(galleryJobs().filter(({ job }) => job.kind !== 'python'))(
  '$id has the columns of its chart',
  async ({ id, job }) => {
    const { x, y, series = x } = job.header.chart;
    const { result } = await runOnSample(id);
    expect(result.fields.map((field) => field.name)).toEqual(
      expect.arrayContaining([x, ...y, series]),
    );
  },
);
