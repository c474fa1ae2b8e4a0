// A web site's log, and the questions that people ask of one. Both are invented, in ClickBench's manner.

const WORDS =
  `news sport weather market travel recipe music video guide review photo forum health school
  garden cinema science history finance fashion mobile camera laptop kitchen river city night winter
  café größe погода 東京`.split(/\s+/);

const AGENTS = ['Firefox', 'Chrome', 'Safari', 'Edge', 'Opera', 'curl'];
const COUNTRIES = 'US DE IN GB BR FR JP CA ES IT NL PL MX AU SE TR KR ID NG AR'.split(' ');

/** From 0 up to 1, by `of` and a stream. */
const chance = (stream: number, of = 'i') => `(hash(${of} * 64 + ${stream}) % 1000000000 / 1e9)`;

/** Below `count`, and the more often small the higher the power. */
const skewed = (stream: number, count: number, power: number, of = 'i') =>
  `floor(${count} * pow(${chance(stream, of)}, ${power}))::BIGINT`;

const oneOf = (items: (string | number)[], stream: number, power: number, of = 'i') =>
  `${JSON.stringify(items).replaceAll('"', "'")}[1 + ${skewed(stream, items.length, power, of)}]`;

const word = (stream: number, of: string) => oneOf(WORDS, stream, 1.5, of);
const wideId = (of: string) => `(hash(${of}) >> 1)::BIGINT`;

/** The generated table: a month of visits in time order, for every five rows asked for one. */
export function webLog(asked: number) {
  const rows = Math.ceil(asked / 5);
  const page = skewed(0, rows, 4);
  const user = skewed(1, Math.ceil(rows / 4), 2);
  const site = skewed(2, 3000, 3, page);
  return {
    rows,
    columns: `${wideId('i')} AS event_id,
      TIMESTAMP '2025-03-01' + to_seconds((i * 2678400 // ${rows} + ${skewed(3, 30, 1)})::DOUBLE) AS ts,
      ${wideId(`-1 - ${user}`)} AS user_id, ${site} AS site_id,
      printf('%d.%d.%d.%d', 1 + hash(${user}) % 220, hash(${user} + 1) % 256, hash(${user} + 2) % 256, ${user} % 256) AS ip,
      printf('https://%s%d.example/%s/%s-%s?id=%d', ${word(4, site)}, ${site}, ${word(5, page)}, ${word(6, page)}, ${word(7, page)}, ${page}) AS url,
      if(${chance(8, page)} < 0.05, NULL, printf('%s and %s, part %d: %s', ${word(9, page)}, ${word(10, page)}, ${page} % 5000, ${word(11, page)})) AS title,
      if(${chance(12)} < 0.4, NULL, printf('https://www.%s%d.example/%s/%d', ${word(13, 'i')}, ${skewed(14, 200, 4)}, ${word(15, 'i')}, ${skewed(16, 1000, 3)})) AS referrer,
      if(${chance(17)} < 0.85, NULL, printf('%s %s %d', ${word(18, 'i')}, ${word(19, 'i')}, ${skewed(20, 200, 3)})) AS search_phrase,
      ${oneOf(COUNTRIES, 21, 2, user)} AS country, ${skewed(22, 2000, 3, user)} AS region_id,
      printf('%s/%d', ${oneOf(AGENTS, 23, 2, user)}, 100 + ${skewed(24, 30, 1, user)}) AS browser,
      ${chance(25, user)} < 0.4 AS is_mobile, ${oneOf([1920, 1366, 390, 1536, 412, 2560, 360], 26, 1.5, user)} AS screen_width,
      ${oneOf(['GET', 'POST', 'HEAD', 'PUT'], 27, 8)} AS method, ${oneOf([200, 304, 301, 404, 403, 500], 28, 9)} AS status,
      ${skewed(29, 900_000, 5)} AS bytes, round(3 + 4000 * pow(${chance(30)}, 8), 1) AS response_ms,
      if(${chance(31)} < 0.97, NULL, round(200 * pow(${chance(32)}, 2), 2)) AS revenue,
      if(${chance(33)} < 0.98, 0, 1 + ${skewed(34, 20, 2)}) AS campaign`,
  };
}

const top = (select: string, rest: string, order: string) =>
  `SELECT ${select} FROM log ${rest} ORDER BY ${order} LIMIT 10`;

/** Each has one answer, whatever order the rows are read in, but for `first-rows`. */
export const LOG_QUERIES = {
  count: 'SELECT count(*) AS n FROM log WHERE campaign <> 0',
  totals:
    'SELECT sum(bytes) AS b, count(*) AS n, avg(response_ms) AS ms, min(ts) AS first, max(ts) AS last FROM log',
  'distinct-users': 'SELECT count(DISTINCT user_id) AS n FROM log',
  'distinct-phrases': 'SELECT count(DISTINCT search_phrase) AS n FROM log',
  'by-status':
    'SELECT status, method, count(*) AS n, avg(bytes) AS b FROM log GROUP BY status, method',
  'users-by-region': top(
    'region_id, count(DISTINCT user_id) AS n',
    'GROUP BY region_id',
    'n DESC, region_id',
  ),
  'top-phrases': top(
    'search_phrase, count(*) AS n',
    "WHERE search_phrase <> '' GROUP BY search_phrase",
    'n DESC, search_phrase',
  ),
  'top-users': top('user_id, count(*) AS n', 'GROUP BY user_id', 'n DESC, user_id'),
  'top-urls': top('url, count(*) AS n', 'GROUP BY url', 'n DESC, url'),
  'user-minutes': top(
    'user_id, minute(ts) AS m, count(*) AS n',
    'GROUP BY user_id, m',
    'n DESC, user_id, m',
  ),
  'one-user': 'SELECT event_id, url FROM log WHERE user_id = 4739214830918452207 OR user_id = 1',
  'url-contains': "SELECT count(*) AS n FROM log WHERE url LIKE '%cinema%'",
  'titles-like': top(
    'search_phrase, min(url) AS url, count(*) AS n',
    "WHERE title LIKE '%winter%' AND url NOT LIKE '%/news/%' AND search_phrase <> '' GROUP BY search_phrase",
    'n DESC, search_phrase',
  ),
  'earliest-matches': top('*', "WHERE url LIKE '%kitchen%'", 'ts, event_id'),
  'first-by-text': top('title', "WHERE title <> ''", 'title'),
  slowest: top('url, response_ms, ts', '', 'response_ms DESC, event_id'),
  'first-rows': 'SELECT count(*) AS n FROM (SELECT * FROM log LIMIT 10)',
  'one-hour':
    "SELECT count(*) AS n, sum(bytes) AS b FROM log WHERE ts >= TIMESTAMP '2025-03-14 09:00:00' AND ts < TIMESTAMP '2025-03-14 10:00:00'",
  'url-lengths': top(
    'site_id, avg(length(url)) AS l, count(*) AS n',
    'GROUP BY site_id HAVING count(*) > 1000',
    'l DESC, site_id',
  ),
  'referrer-hosts': top(
    "split_part(referrer, '/', 3) AS host, count(*) AS n",
    'WHERE referrer IS NOT NULL GROUP BY host',
    'n DESC, host',
  ),
  'errors-by-hour':
    "SELECT date_trunc('hour', ts) AS h, sum(CASE WHEN status >= 400 THEN 1 ELSE 0 END) AS errors, count(*) AS n FROM log GROUP BY h",
  'some-countries':
    "SELECT upper(substr(browser, 1, 4)) AS b, count(*) AS n, sum(revenue) AS r FROM log WHERE country IN ('DE', 'FR', 'NL') AND status IN (200, 304) GROUP BY b",
  'by-address': top(
    'ip, is_mobile, count(*) AS n, sum(bytes) AS b, avg(screen_width) AS w',
    'GROUP BY ip, is_mobile',
    'n DESC, ip, is_mobile',
  ),
  'one-site-week': top(
    'title, count(*) AS n',
    "WHERE site_id = 0 AND ts >= TIMESTAMP '2025-03-10 00:00:00' AND ts < TIMESTAMP '2025-03-17 00:00:00' AND title IS NOT NULL GROUP BY title",
    'n DESC, title',
  ),
};
