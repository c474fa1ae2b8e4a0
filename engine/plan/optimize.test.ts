import { describe, expect, it } from 'vitest';
import { parseJob, planJob } from '../jobs/index.ts';
import { printQuery } from './print-plan.ts';

const fieldsOf = (columns) => Object.entries(columns).map(([name, type]) => ({ name, type }));
const tables = {
  sales: fieldsOf({ id: 'integer', shop: 'integer', city: 'text', day: 'date', price: 'number' }),
  shops: fieldsOf({ key: 'integer', town: 'text', code: 'text' }),
  towns: fieldsOf({ name: 'text', people: 'integer' }),
};

const plan = (sql, options = {}) =>
  `\n${printQuery(planJob(parseJob(sql), { tables, ...options }))}\n`;
const YEAR = '/*---\nparams: { year: { type: integer } }\n---*/';

describe('folding constants', () => {
  it('drops a filter on a parameter that is not set, and its column', () => {
    const printed = plan(`${YEAR} SELECT city FROM sales WHERE :year IS NULL OR year(day) = :year`);
    expect(printed).toMatchInlineSnapshot(`
      "
      scan sales [city]
      "
    `);
  });

  it('keeps the test when the parameter is set', () => {
    const printed = plan(
      `${YEAR} SELECT city FROM sales WHERE :year IS NULL OR year(day) = :year`,
      { params: { year: 2024 } },
    );
    expect(printed).toMatchInlineSnapshot(`
      "
      project city
        filter year(day) = 2024
          scan sales [city, day]
      "
    `);
  });

  it('drops a subquery that a parameter makes needless', () => {
    const printed = plan(
      `${YEAR} SELECT coalesce(:year, (SELECT max(id) FROM sales)) AS y, (SELECT min(key) FROM shops) AS k`,
      { params: { year: 2024 } },
    );
    expect(printed).toMatchInlineSnapshot(`
      "
      project 2024 AS y, (subquery 1) AS k
        values 1 × []
      subquery 1
        aggregate min(key)
          scan shops [key]
      "
    `);
  });

  it('picks the branch of CASE, and leaves an error to the run', () => {
    const printed = plan(
      'SELECT CASE WHEN 1 > 2 THEN id WHEN 2 > 1 THEN shop END AS a, if(id > 0, 1 / 0, 2 * 3) AS b FROM sales',
    );
    expect(printed).toMatchInlineSnapshot(`
      "
      project shop AS a, CASE WHEN id > 0 THEN 1 / 0 ELSE 6 END AS b
        scan sales [id, shop]
      "
    `);
  });

  it('leaves work of any size to the workers', () => {
    const printed = plan("SELECT 'aaa' RLIKE '(a+)+b' AS a, length(repeat('x', 1000000)) AS b");
    expect(printed).toMatchInlineSnapshot(`
      "
      project 'aaa' RLIKE '(a+)+b' AS a, length(repeat('x', 1000000)) AS b
        values 1 × []
      "
    `);
  });
});

describe('pruning columns', () => {
  it('reads no column to count rows', () => {
    const printed = plan('SELECT count(*) FROM (SELECT upper(city), price FROM sales)');
    expect(printed).toMatchInlineSnapshot(`
      "
      aggregate count(*)
        scan sales []
      "
    `);
  });

  it('drops aggregates and windows that nothing uses', () => {
    const printed = plan(
      'SELECT city, n FROM (SELECT city, count(*) AS n, max(day), rank() OVER (ORDER BY sum(price)) FROM sales GROUP BY city)',
    );
    expect(printed).toMatchInlineSnapshot(`
      "
      aggregate count(*) by city
        scan sales [city]
      "
    `);
  });

  it('narrows rows between a filter and a sort', () => {
    const printed = plan('SELECT city FROM sales WHERE id > 5 ORDER BY price');
    expect(printed).toMatchInlineSnapshot(`
      "
      project city
        sort price
          project city, price
            filter id > 5
              scan sales [id, city, price]
      "
    `);
  });

  it('is off on request', () => {
    const printed = plan('SELECT city FROM sales JOIN shops ON shop = key WHERE true', {
      optimize: false,
    });
    expect(printed).toMatchInlineSnapshot(`
      "
      project city
        filter true
          inner join where shop = key
            scan sales [id, shop, city, day, price]
            scan shops [key, town, code]
      "
    `);
  });
});

describe('pushing filters', () => {
  it('sends each term of an inner join to its side', () => {
    const printed = plan(
      "SELECT id FROM sales, shops WHERE shop = key AND price > 1 AND town = 'Wick' AND city < town",
    );
    expect(printed).toMatchInlineSnapshot(`
      "
      project id
        inner join on shop = key where city < town
          project id, shop, city
            filter price > 1
              scan sales [id, shop, city, price]
          filter town = 'Wick'
            scan shops [key, town]
      "
    `);
  });

  it('keeps WHERE above the padded side, and ON at the kept side', () => {
    const printed = plan(
      "SELECT id FROM sales LEFT JOIN shops ON shop = key AND price > 1 AND code = 'x' WHERE town IS NULL AND id > 2",
    );
    expect(printed).toMatchInlineSnapshot(`
      "
      project id
        filter town IS NULL
          project id, town
            left join on shop = key where price > 1
              filter id > 2
                scan sales [id, shop, price]
              project key, town
                filter code = 'x'
                  scan shops [key, town, code]
      "
    `);
  });

  it('moves nothing into a full join', () => {
    const printed = plan(
      "SELECT id FROM sales FULL JOIN shops ON shop = key AND price > 1 WHERE town = 'Wick'",
    );
    expect(printed).toMatchInlineSnapshot(`
      "
      project id
        filter town = 'Wick'
          project id, town
            full join on shop = key where price > 1
              scan sales [id, shop, price]
              scan shops [key, town]
      "
    `);
  });

  it('holds a term that can fail above the join', () => {
    const printed = plan(
      'SELECT id FROM sales JOIN shops ON shop = key WHERE CAST(code AS INT) > 1',
    );
    expect(printed).toMatchInlineSnapshot(`
      "
      project id
        filter cast(code AS integer) > 1
          project id, code
            inner join on shop = key
              scan sales [id, shop]
              scan shops [key, code]
      "
    `);
  });

  it('filters keys before grouping, and totals after', () => {
    const printed = plan(
      "SELECT city FROM sales GROUP BY city HAVING city > 'M' AND sum(price) > 1",
    );
    expect(printed).toMatchInlineSnapshot(`
      "
      project city
        filter sum(price) > 1
          aggregate sum(price) by city
            filter city > 'M'
              scan sales [city, price]
      "
    `);
  });

  it('never lets a term that can fail overtake its guard', () => {
    const printed = plan(
      'SELECT shop FROM sales GROUP BY shop HAVING min(shop) > 0 AND 10 % shop = 0',
    );
    expect(printed).toMatchInlineSnapshot(`
      "
      project shop
        filter min(shop) > 0 AND 10 % shop = 0
          aggregate min(shop) by shop
            scan sales [shop]
      "
    `);
  });

  it('goes into both sides of a union, but not below a limit', () => {
    const printed = plan(
      'SELECT * FROM (SELECT id FROM sales UNION ALL (SELECT key FROM shops LIMIT 5)) WHERE id = 1',
    );
    expect(printed).toMatchInlineSnapshot(`
      "
      union
        filter id = 1
          scan sales [id]
        filter key = 1
          limit 5
            scan shops [key]
      "
    `);
  });
});

describe('joins', () => {
  it('computes keys that are expressions', () => {
    const printed = plan(
      'SELECT id FROM sales JOIN shops ON lower(town) = lower(city) AND key = shop',
    );
    expect(printed).toMatchInlineSnapshot(`
      "
      project id
        inner join on lower(city) = lower(town), shop = key
          project id, shop, lower(city)
            scan sales [id, shop, city]
          project key, lower(town)
            scan shops [key, town]
      "
    `);
  });

  it('takes a key that can fail rather than try every pair', () => {
    const printed = plan('SELECT id FROM sales, shops WHERE city < town AND shop = key + 1');
    expect(printed).toMatchInlineSnapshot(`
      "
      project id
        inner join on shop = key + 1 where city < town
          scan sales [id, shop, city]
          project town, key + 1
            scan shops [key, town]
      "
    `);
  });

  it('reorders tables to avoid a product', () => {
    const printed = plan(
      'SELECT id, people FROM sales, towns, shops WHERE shop = key AND town = name',
    );
    expect(printed).toMatchInlineSnapshot(`
      "
      project id, people
        inner join on town = name
          project id, town
            inner join on shop = key
              scan sales [id, shop]
              scan shops [key, town]
          scan towns [name, people]
      "
    `);
  });

  it('turns IN into a semi join, but not NOT IN', () => {
    const printed = plan(
      'SELECT id FROM sales WHERE shop IN (SELECT key FROM shops) AND city NOT IN (SELECT name FROM towns)',
    );
    expect(printed).toMatchInlineSnapshot(`
      "
      project id
        semi join on shop = key
          project id, shop
            filter NOT (city IN (subquery 1))
              scan sales [id, shop, city]
          scan shops [key]
      subquery 1
        scan towns [name]
      "
    `);
  });
});

describe('keeping only the top', () => {
  it('tells a ranking how many ranks survive', () => {
    const printed = plan(
      'SELECT id FROM (SELECT id, rank() OVER (PARTITION BY city ORDER BY price DESC) AS r FROM sales) WHERE 4 > r',
    );
    expect(printed).toMatchInlineSnapshot(`
      "
      project id
        filter 4 > rank()
          project id, rank()
            window rank() by city order price DESC top 3
              scan sales [id, city, price]
      "
    `);
  });

  it('does not when another call needs the later rows', () => {
    const printed = plan(
      'SELECT * FROM (SELECT rank() OVER (ORDER BY price) AS r, lead(id) OVER (ORDER BY price) AS n FROM sales) WHERE r = 1',
    );
    expect(printed).toMatchInlineSnapshot(`
      "
      filter rank() = 1
        project rank(), lead(id, 1)
          window rank(), lead(id, 1) order price
            scan sales [id, price]
      "
    `);
  });

  it('puts a limit onto its sort', () => {
    const printed = plan('SELECT city FROM sales ORDER BY price LIMIT 3');
    expect(printed).toMatchInlineSnapshot(`
      "
      project city
        limit 3
          sort price
            scan sales [city, price]
      "
    `);
  });
});

describe('regrouping', () => {
  it('does not group again by the same key', () => {
    const printed = plan(
      'SELECT city, sum(n) AS n FROM (SELECT city, count(*) AS n FROM sales GROUP BY city) GROUP BY city',
    );
    expect(printed).toMatchInlineSnapshot(`
      "
      aggregate count(*) by city
        scan sales [city]
      "
    `);
  });

  it('drops a DISTINCT under aggregates that ignore repeats', () => {
    const printed = plan(
      'SELECT city, max(day) FROM (SELECT DISTINCT city, day FROM sales) GROUP BY city',
    );
    expect(printed).toMatchInlineSnapshot(`
      "
      aggregate max(day) by city
        scan sales [city, day]
      "
    `);
  });

  it('keeps a DISTINCT under a count', () => {
    const printed = plan(
      'SELECT city, count(*) FROM (SELECT DISTINCT city, day FROM sales) GROUP BY city',
    );
    expect(printed).toMatchInlineSnapshot(`
      "
      aggregate count(*) by city
        project city
          aggregate by city, day
            scan sales [city, day]
      "
    `);
  });
});
