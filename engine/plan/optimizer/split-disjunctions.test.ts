import { expect, it } from 'vitest';
import { plan } from '../../../test/planned.ts';

it('finds the key that every branch has, and what they ask of each table', () => {
  const branches = "shop = key AND id = 1 AND town = 'a' OR key = shop AND id = 2 AND town = 'b'";
  expect(plan(`SELECT price FROM sales, shops WHERE ${branches}`)).toMatchInlineSnapshot(`
    "
    project price
      inner join on shop = key where id = 1 AND town = 'a' OR id = 2 AND town = 'b'
        filter id = 1 OR id = 2
          scan sales [id, shop, price]
        filter town = 'a' OR town = 'b'
          scan shops [key, town]
    "
  `);
});

it('leaves a term that can fail behind its guard', () => {
  const branches = 'id <> 0 AND shop % id = 1 OR id > 5 AND shop % id = 1';
  expect(plan(`SELECT price FROM sales WHERE ${branches}`)).toContain(`filter ${branches}`);
});

it('tests the keys of groups before they are made, where every branch asks something of them', () => {
  const having = 'shop = 1 AND count(*) > 5 OR shop = 2 AND count(*) > 9';
  expect(plan(`SELECT shop FROM sales GROUP BY shop HAVING ${having}`)).toMatch(
    /filter shop = 1 OR shop = 2\s+scan/,
  );
});
