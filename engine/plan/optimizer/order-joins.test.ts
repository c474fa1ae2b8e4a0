import { describe, expect, it } from 'vitest';
import { plan } from '../../../test/planned.ts';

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
    const printed = plan('SELECT id FROM sales, shops WHERE city < town AND shop = key * 2');
    expect(printed).toMatchInlineSnapshot(`
      "
      project id
        inner join on shop = key * 2 where city < town
          scan sales [id, shop, city]
          project town, key * 2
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

  it('turns IN into a semi join, and NOT IN into an anti join that minds NULL', () => {
    const printed = plan(
      'SELECT id FROM sales WHERE shop IN (SELECT key FROM shops) AND city NOT IN (SELECT name FROM towns)',
    );
    expect(printed).toMatchInlineSnapshot(`
      "
      project id
        anti join on city = name
          filter (subquery 2) IS NULL OR NOT (subquery 2) AND city IS NOT NULL
            project id, city
              semi join on shop = key
                scan sales [id, shop, city]
                scan shops [key]
          read subquery 1 [name]
      subquery 1
        scan towns [name]
      subquery 2
        aggregate max(name IS NULL)
          project name IS NULL
            read subquery 1 [name]
      "
    `);
  });
});
