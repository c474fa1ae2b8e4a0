import { describe, expect, it } from 'vitest';
import { plan } from '../../../test/planned.ts';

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
      'SELECT id FROM sales FULL JOIN shops ON shop = key AND price > 1 WHERE town IS NULL',
    );
    expect(printed).toMatchInlineSnapshot(`
      "
      project id
        filter town IS NULL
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
