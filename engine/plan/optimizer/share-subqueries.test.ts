import { describe, expect, it } from 'vitest';
import { plan } from '../../../test/planned.ts';

const TOTALS = 'WITH t AS (SELECT city, count(*) AS n, max(day) AS last FROM sales GROUP BY city)';

describe('a WITH query', () => {
  it('is copied into its only reader', () => {
    expect(plan(`${TOTALS} SELECT n FROM t WHERE city = 'Wick'`)).toMatchInlineSnapshot(`
      "
      project count(*) AS n
        aggregate count(*) by city
          filter city = 'Wick'
            scan sales [city]
      "
    `);
  });

  it('runs once for two, on the rows and columns that either wants', () => {
    const sql = `${TOTALS} SELECT b.n FROM t a JOIN t b ON a.n = b.n WHERE a.city = 'Wick' AND b.city = 'Holm'`;
    expect(plan(sql)).toMatchInlineSnapshot(`
      "
      project n
        inner join on n = n
          project n
            filter city = 'Wick'
              read subquery 1 [city, n]
          project n
            filter city = 'Holm'
              read subquery 1 [city, n]
      subquery 1
        aggregate count(*) by city
          filter city = 'Wick' OR city = 'Holm'
            scan sales [city]
      "
    `);
  });

  it('is not kept if it only reads a table', () => {
    const sql =
      'WITH t AS (SELECT id, shop FROM sales) SELECT a.id FROM t a JOIN t b ON a.id = b.shop';
    expect(plan(sql)).toMatchInlineSnapshot(`
      "
      project id
        inner join on id = shop
          scan sales [id]
          scan sales [shop]
      "
    `);
  });

  it('leaves to each reader what could fail on the rows of another', () => {
    const sql = `WITH t AS (SELECT city, count(day) AS n, 1 / count(day) AS share FROM sales GROUP BY city)
      SELECT share FROM t WHERE n > 0 UNION ALL SELECT n FROM t`;
    expect(plan(sql)).toMatchInlineSnapshot(`
      "
      union
        project 1 / cast(count(day) AS number) AS share
          filter count(day) > 0
            read subquery 1 [count(day)]
        project cast(n AS number) AS n
          read subquery 1 [n]
      subquery 1
        project count(day)
          aggregate count(day) by city
            scan sales [city, day]
      "
    `);
  });
});
