import { expect, it } from 'vitest';
import { plan } from '../../../test/planned.ts';

it('makes EXISTS a semi join, with its inequalities as the rest of ON', () => {
  const exists = 'EXISTS (SELECT * FROM shops WHERE key = shop AND town <> city)';
  expect(plan(`SELECT id FROM sales WHERE ${exists}`)).toMatchInlineSnapshot(`
    "
    project id
      semi join on shop = key where town <> city
        scan sales [id, shop, city]
        scan shops [key, town]
    "
  `);
});

it('makes one under OR a mark join', () => {
  const exists = 'EXISTS (SELECT * FROM shops WHERE town = lower(city))';
  expect(plan(`SELECT id FROM sales WHERE id = 1 OR ${exists}`)).toMatchInlineSnapshot(`
    "
    project id
      filter id = 1 OR exists
        project id, exists
          mark join on lower(city) = town
            project id, lower(city)
              scan sales [id, city]
            scan shops [town]
    "
  `);
});

it('groups an aggregate by its correlated column, and reads the outer table once', () => {
  const count = '(SELECT count(*) FROM sales WHERE shop = key)';
  expect(plan(`SELECT ${count} AS n FROM shops`)).toMatchInlineSnapshot(`
    "
    project coalesce(count(*), 0) AS n
      left join on key = shop
        scan shops [key]
        aggregate count(*) by shop
          scan sales [shop]
    "
  `);
});

it('joins the distinct outer values only where an aggregate is over an inequality', () => {
  const most = '(SELECT max(id) FROM sales WHERE shop < key)';
  expect(plan(`SELECT ${most} AS n FROM shops`)).toMatchInlineSnapshot(`
    "
    project max(id) AS n
      left join on key <=> key
        scan shops [key]
        aggregate max(id) by key
          project id, key
            inner join where shop < key
              scan sales [id, shop]
              aggregate by key
                scan shops [key]
    "
  `);
});

it('makes a LIMIT the top ranks of each key', () => {
  const top = '(SELECT id FROM sales WHERE shop = key ORDER BY price DESC LIMIT 2)';
  expect(plan(`SELECT town, id FROM shops, LATERAL ${top}`)).toMatchInlineSnapshot(`
    "
    project town, id
      inner join on key = shop
        scan shops [key, town]
        project id, shop
          filter row_number() <= 2
            project id, shop, row_number()
              window row_number() by shop order price DESC top 2
                project id, price, shop
                  scan sales [id, shop, price]
    "
  `);
});

it('needs no join for a lateral generator', () => {
  const sql = "SELECT part FROM shops, LATERAL explode(split(town, ' ')) t(part)";
  expect(plan(sql)).not.toContain('join');
});
