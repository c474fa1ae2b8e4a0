import type { DatasetName } from './datasets.ts';

export interface Case {
  name: string;
  tables: Record<string, DatasetName>;
  /** The gallery job that Stagelight runs. Without one, it runs `sql`. */
  job?: string;
  /** What DuckDB runs. Polars' version is the function of the same name in peers/polars_cases.py. */
  sql: string;
  /** What Spark runs, where its dialect differs. */
  sparkSql?: string;
  /** The rows must come in the same order. */
  ordered?: boolean;
  /** Integer columns that rounding may disturb, such as a rank by a sum of decimals. */
  approximate?: string[];
}

const gallery = (job: string, input: DatasetName, sql: string, more: Partial<Case> = {}): Case => ({
  name: job,
  job,
  tables: { input },
  sql,
  ordered: true,
  ...more,
});

const loyalty = (segments: string) => `
  SELECT row_number() OVER (ORDER BY sum(Sales) DESC, "Customer ID") AS rank, "Customer ID" AS customer,
    ${segments} AS segments, count(DISTINCT Segment) AS segment_count,
    count(DISTINCT "Order ID") AS order_count, sum(Sales) AS total_sales,
    count(*) FILTER (WHERE year("Order Date") = (SELECT year(max("Order Date")) FROM input)) AS purchases_in_year
  FROM input GROUP BY "Customer ID" ORDER BY rank`;

const wordCount = (explode: string) => `
  SELECT word, count(*) AS count FROM (SELECT ${explode} AS word FROM input)
  WHERE word <> '' GROUP BY word ORDER BY count DESC, word`;

const GALLERY: Case[] = [
  gallery(
    'sales-by-city',
    'sales',
    'SELECT city, sum(price) AS total FROM input GROUP BY city ORDER BY total DESC NULLS LAST, city',
  ),
  gallery(
    'customer-loyalty',
    'orders',
    loyalty(`array_to_string(list_sort(list(DISTINCT Segment)), ', ')`),
    {
      sparkSql: loyalty(`array_join(sort_array(collect_set(Segment)), ', ')`).replaceAll('"', '`'),
      ordered: false,
      approximate: ['rank'],
    },
  ),
  gallery(
    'region-extremes',
    'orders',
    `SELECT region, total_sales, CASE total_sales WHEN max(total_sales) OVER () THEN 'max'
       WHEN min(total_sales) OVER () THEN 'min' END AS extreme
     FROM (SELECT Region AS region, sum(Sales) AS total_sales FROM input GROUP BY Region)
     ORDER BY total_sales DESC`,
  ),
  gallery(
    'yearly-statistics',
    'readings',
    `SELECT station AS location, year(date) AS year, count(temperature) AS count, min(temperature) AS min,
       max(temperature) AS max, avg(temperature) AS mean, stddev_samp(temperature) AS stddev,
       median(temperature) AS median, percentile_disc(0.5) WITHIN GROUP (ORDER BY temperature) AS lower_median
     FROM input GROUP BY 1, 2 ORDER BY 1 NULLS FIRST, 2 NULLS FIRST`,
  ),
  gallery(
    'average-price',
    'listings',
    `SELECT neighbourhood, room_type, avg(price) AS average_price, count(*) AS listings
     FROM input WHERE number_of_reviews >= 10 GROUP BY 1, 2 ORDER BY 1 NULLS FIRST, 2 NULLS FIRST`,
  ),
  gallery(
    'top-hosts',
    'listings',
    `SELECT * FROM (
       SELECT neighbourhood, row_number() OVER (PARTITION BY neighbourhood ORDER BY count(*) DESC, host_id) AS rank,
         host_id AS host, count(*) AS listings
       FROM (SELECT DISTINCT * FROM input) GROUP BY neighbourhood, host_id)
     WHERE rank <= 3 ORDER BY neighbourhood NULLS FIRST, rank`,
  ),
  // The sample has only single spaces, so the peers get their faster split on a literal.
  gallery('word-count', 'text', wordCount(`unnest(string_split(line, ' '))`), {
    sparkSql: wordCount(`explode(split(line, ' '))`),
  }),
];

const GROUP_BY_QUESTIONS = [
  'SELECT id1, sum(v1) AS v1 FROM input GROUP BY id1',
  'SELECT id1, id2, sum(v1) AS v1 FROM input GROUP BY id1, id2',
  'SELECT id3, sum(v1) AS v1, avg(v3) AS v3 FROM input GROUP BY id3',
  'SELECT id4, avg(v1) AS v1, avg(v2) AS v2, avg(v3) AS v3 FROM input GROUP BY id4',
  'SELECT id6, sum(v1) AS v1, sum(v2) AS v2, sum(v3) AS v3 FROM input GROUP BY id6',
  'SELECT id4, id5, median(v3) AS median_v3, stddev(v3) AS sd_v3 FROM input GROUP BY id4, id5',
  'SELECT id3, max(v1) - min(v2) AS range_v1_v2 FROM input GROUP BY id3',
  `SELECT id6, v3 FROM (SELECT id6, v3, row_number() OVER (PARTITION BY id6 ORDER BY v3 DESC) AS place
   FROM input WHERE v3 IS NOT NULL) AS ranked WHERE place <= 2`,
  'SELECT id2, id4, pow(corr(v1, v2), 2) AS r2 FROM input GROUP BY id2, id4',
  `SELECT id1, id2, id3, id4, id5, id6, sum(v3) AS v3, count(*) AS count
   FROM input GROUP BY id1, id2, id3, id4, id5, id6`,
];

export const CASES: Case[] = [
  ...GALLERY,
  ...GROUP_BY_QUESTIONS.map((sql, i): Case => ({
    name: `group-by-${i + 1}`,
    tables: { input: 'groups' },
    sql,
  })),
  {
    name: 'join-small',
    tables: { facts: 'facts', shops: 'shops' },
    sql: 'SELECT id, area, v1, v2 FROM facts JOIN shops USING (shop)',
  },
  {
    name: 'join-large',
    tables: { facts: 'facts', details: 'details' },
    sql: 'SELECT id, area, v1, v2 FROM facts JOIN details USING (id)',
  },
  {
    name: 'sort',
    tables: { input: 'facts' },
    sql: 'SELECT * FROM input ORDER BY v1, id',
    ordered: true,
  },
  {
    name: 'skewed-key',
    tables: { input: 'skewed' },
    sql: 'SELECT account, count(*) AS count, sum(v) AS total FROM input GROUP BY account',
  },
  {
    name: 'quote-heavy',
    tables: { input: 'quoted' },
    sql: 'SELECT team, count(*) AS count, avg(score) AS score FROM input GROUP BY team',
  },
  {
    name: 'stations',
    tables: { input: 'stations' },
    sql: `SELECT station, min(temperature) AS min, avg(temperature) AS mean, max(temperature) AS max
          FROM input GROUP BY station ORDER BY station`,
    ordered: true,
  },
];

/** Work that outgrows a small memory budget. */
export const SPILLING_CASES: Case[] = [
  {
    name: '30 million groups',
    tables: { input: 'keys' },
    sql: 'SELECT id, sum(v) AS total, count(*) AS count FROM input GROUP BY id',
  },
  {
    name: 'sort',
    tables: { input: 'keys' },
    sql: 'SELECT * FROM input ORDER BY v, id',
    ordered: true,
  },
  {
    name: 'join',
    tables: { a: 'keys', b: 'keys' },
    sql: 'SELECT id, a.bucket, b.v FROM a JOIN b USING (id)',
  },
  {
    name: 'median',
    tables: { input: 'stations' },
    sql: 'SELECT median(temperature) AS median FROM input',
  },
];

export const caseNamed = (name: string) => CASES.find((one) => one.name === name)!;
