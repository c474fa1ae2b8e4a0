import { describe, expect, it } from 'vitest';
import { plan } from '../../../test/planned.ts';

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
