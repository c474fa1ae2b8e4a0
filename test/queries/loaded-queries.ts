// Seeded queries over generated tables, in SQL that Spark and DuckDB read alike.
const draw = (stream, count) => `(hash(i * 32 + ${stream}) % ${count})::BIGINT`;
const sparse = (stream, value) => `CASE WHEN ${draw(stream, 9)} > 0 THEN ${value} END`;
const word = (stream) =>
  `['ab', 'café', '東京', 'a_b', 'zebra', 'abab', '50%'][1 + ${draw(stream, 7)}]`;

export const LOADED_TABLES = {
  visits: `SELECT i AS id, ${draw(0, 200)} - 100 AS tiny, ${sparse(1, draw(2, 40_000))} AS page,
    ${sparse(3, `(${draw(4, 5000)} - 2500) * 1000000000003`)} AS wide,
    ${draw(5, 100_000)} / 100 - 300 AS price, ${sparse(6, `${draw(7, 11)} / 100`)} AS rate,
    ${sparse(8, word(9))} AS kind, ${word(10)} || '/' || ${draw(11, 30_000)} || '/' || ${word(12)} AS url,
    DATE '1969-06-01' + ${draw(13, 900)}::INT AS day,
    ${sparse(14, `TIMESTAMP '1969-12-25' + to_seconds((i * 11 + ${draw(15, 50)})::DOUBLE)`)} AS ts
    FROM range(120000) t(i)`,
  pages: `SELECT i * 2 AS page_key, ${draw(16, 40)} AS site, ${sparse(17, word(18))} AS topic,
    (${draw(19, 5000)} - 2500) * 1000000000003 AS wide_key FROM range(15000) t(i)`,
  sites: `SELECT i % 35 AS site_key, ${word(20)} AS owner FROM range(45) t(i)`,
};

/** Its rows have one order. */
export function loadedQuery(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  const below = (count) => {
    state = (Math.imul(state ^ (state >>> 15), 0x2c1b3c6d) + 0x297a2d39) | 0;
    return (state >>> 8) % count;
  };
  const pick = (...items) => items[below(items.length)];
  const some = (most, make) => Array.from({ length: 1 + below(most) }, make);

  const constants = {
    id: () => below(130_000) - 5000,
    tiny: () => pick(below(260) - 130, below(200) - 99.5),
    page: () => below(41_000),
    wide: () => BigInt(below(5000) - 2500) * 1000000000003n,
    price: () => `${below(100_000) - 30_000}e-2`,
    rate: () => `${below(11)}e-2`,
    kind: () => pick("'ab'", "'café'", "'東京'", "'b'", "''"),
    day: () => `DATE '${1969 + below(3)}-0${1 + below(9)}-11'`,
    ts: () => `TIMESTAMP '${pick('1969-12-2', '1970-01-0')}${1 + below(9)} 0${below(9)}:30:00'`,
  };
  const like = () =>
    some(3, () => pick('ab', 'é', '東', '/1', '_', 'a', '7/z')).join(pick('%', '%', ''));
  const text = () =>
    pick(
      () => `right(url, ${below(9)})`,
      () => `substring(url, ${-1 - below(6)}, ${below(5)})`,
      () => `split_part(url, '/', ${-1 - below(4)})`,
      () => `replace(url, '${pick('ab', '/', '1')}', '${pick('', 'é', '--')}')`,
      () => `${pick('upper', 'rtrim')}(${pick('url', 'kind')})`,
      () => `CAST(${pick('tiny', 'page', 'page % 50', 'day')} AS STRING)`,
      () => `coalesce(kind, ${pick('url', "'none'", 'NULL')})`,
      () =>
        `CASE WHEN ${condition(0)} THEN ${pick('url', 'kind', "'x'")} ${pick('', 'ELSE kind', "ELSE 'y'")} END`,
    )();
  const comparison = () => pick('<', '<=', '>', '>=', '=', '<>');
  function condition(depth = 1) {
    const column = pick(...Object.keys(constants));
    const constant = constants[column];
    return pick(
      () => `${column} ${comparison()} ${constant()}`,
      () =>
        pick(
          `year(${pick('day', 'ts')}) ${comparison()} ${1968 + below(5)}`,
          `CAST(ts AS DATE) ${comparison()} DATE '${pick('1969-12-31', '1970-01-01', '1969-12-25')}'`,
          `instr(url, '${pick('/', 'é', 'ab')}') ${comparison()} ${below(6)}`,
        ),
      () => `${depth > 0 ? text() : 'url'} ${comparison()} ${constants.kind()}`,
      () => `${constant()} ${pick('<', '>=')} ${column}`,
      () => `${column} ${pick('', 'NOT ')}BETWEEN ${constant()} AND ${constant()}`,
      () => `${column} ${pick('', 'NOT ')}IN (${some(5, constant)}${pick('', '', ', NULL')})`,
      () => `${column} IS ${pick('', 'NOT ')}NULL`,
      () =>
        `${pick('url', 'url', 'kind')} ${pick('', 'NOT ')}LIKE '${pick('%', '')}${like()}${pick('%', '')}'`,
      () =>
        pick(
          'tiny % 3 = 1',
          'tiny < page % 100',
          'month(day) = 2',
          'length(url) > 12',
          'rate * 100 > tiny',
        ),
      () =>
        `${pick('', 'NOT ')}(${depth > 0 ? condition(0) : 'page < 900'} ${pick('OR', 'OR', 'AND')} ${depth > 0 ? condition(0) : 'tiny > 0'})`,
    )();
  }
  const where = () => some(2, () => condition()).join(' AND ');
  const key = () =>
    pick(
      ...[
        'tiny',
        'page',
        'wide',
        'kind',
        'url',
        'day',
        'rate',
        'year(day)',
        'hour(ts)',
        'minute(ts)',
      ],
      `CAST(date_trunc('${pick('hour', 'minute', 'week', 'month')}', ts) AS TIMESTAMP)`,
      `try_cast(split_part(url, '/', ${pick(2, 2, 1)}) AS ${pick('INT', 'SMALLINT')})`,
      `last_day(day)`,
      `substring(url, ${1 + below(5)}, ${below(5)})`,
      `split_part(url, '${pick('/', 'ab')}', ${1 + below(3)})`,
      `CASE WHEN ${condition(0)} THEN tiny ELSE page END`,
      `${pick('floor', 'ceil', 'abs')}(price)`,
      `(${condition(0)} ${pick('AND', 'OR')} ${condition(0)})`,
      text(),
      text(),
    );
  const aggregate = () =>
    pick(
      'count(*)',
      `count(${pick('', 'DISTINCT ')}${pick('page', 'wide', 'kind', 'url')})`,
      `${pick('sum', 'avg')}(${pick('tiny', 'page', 'price + 301', 'rate', '(price + 301) * (1 - rate)')})`,
      `${pick('min', 'max')}(${pick('url', 'ts', 'wide', 'price')})`,
      `sum(CASE WHEN ${condition(0)} THEN ${pick('1', 'page', 'rate')} ELSE 0 END)`,
      `${pick('min', 'max')}(${pick('kind', text())})`,
    ) + pick('', '', '', ` FILTER (WHERE ${condition(0)})`);
  const joined = () => {
    const on = pick(
      'page = page_key',
      'wide = wide_key',
      'id = page_key',
      'page = page_key AND kind = topic',
    );
    const pages = `(SELECT * FROM pages WHERE ${pick('site < 3', "topic = 'ab'", 'page_key > 29000', 'site >= 0')}) p`;
    const sites = pick('', ` ${pick('', 'LEFT')} JOIN sites ON site = site_key AND owner <> 'ab'`);
    return pick(
      `visits ${pick('', '', 'LEFT', 'RIGHT', 'FULL')} JOIN ${pages} ON ${on}${sites}`,
      `${pages} ${pick('', 'LEFT')} JOIN visits ON ${on}${sites}`,
      `visits LEFT ${pick('SEMI', 'ANTI')} JOIN ${pages} ON ${on}`,
    );
  };

  const from = `FROM ${pick('visits', joined())} WHERE ${where()}`;
  const shape = below(6);
  if (shape === 0) {
    const order = `${key()} ${pick('', 'DESC')} ${pick('', 'NULLS FIRST', 'NULLS LAST')}`;
    const next = pick('', `${key()} DESC NULLS ${pick('FIRST', 'LAST')},`);
    return `SELECT id, url, ts, price ${from} ORDER BY ${order}, ${next} id LIMIT ${pick(1, 10, 500)}`;
  }
  if (shape === 4) {
    const distinct = () => `count(DISTINCT ${key()})`;
    return `SELECT ${[distinct(), ...some(2, distinct), aggregate(), 'min(url)', 'max(ts)']} ${from}`;
  }
  if (shape === 5) {
    const names = ['a', 'b', 'c'];
    const set = () => `(${names.filter(() => below(2))})`;
    const sets = pick(
      'ROLLUP (a, b, c)',
      'a, CUBE (b, c)',
      `GROUPING SETS (${some(3, set)}, (c, a), (b))`,
    );
    const few = () => pick('kind', 'year(day)', 'tiny % 5', 'hour(ts)', 'wide % 3', 'rate');
    const rows = `SELECT *, ${few()} AS a, ${key()} AS b, ${few()} AS c ${from}`;
    // Over no rows, only DuckDB gives a grand total.
    return `SELECT a, b, c, grouping(a), grouping(b), grouping(c), ${some(3, aggregate)} FROM (${rows})
      GROUP BY ${sets} HAVING count(*) > 0 ORDER BY 1, 2, 3, 4, 5, 6`;
  }
  const keys = shape === 1 ? [] : some(2, key);
  const columns = [...keys, ...some(3, aggregate)].map((column, i) => `${column} AS c${i}`);
  const places = keys.map((_, i) => i + 1);
  const groups = keys.length > 0 ? ` GROUP BY ${places} ORDER BY ${places}` : '';
  return `SELECT ${columns} ${from}${groups}`;
}
