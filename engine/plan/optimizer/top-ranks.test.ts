import { describe, expect, it } from 'vitest';
import { plan } from '../../../test/planned.ts';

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

  it('does so when the rank is widened to meet a BIGINT', () => {
    const printed = plan('SELECT id FROM sales QUALIFY rank() OVER (ORDER BY price) <= 3L');
    expect(printed).toContain('order price top 3');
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
