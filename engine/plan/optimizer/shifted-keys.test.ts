import { expect, it } from 'vitest';
import { plan } from '../../../test/planned.ts';

it.each([
  ['a.id = b.id + 1', /join on shop = shop.*id = try_add/],
  ['a.id - 7 = b.id', /join on shop = shop.*try_subtract/],
  ['a.id = b.id * 2', /filter id = id \* 2/],
  ['a.id = a.shop + 1', /filter id = shop \+ 1/],
])('a join beside %s', (term, wanted) => {
  expect(plan(`SELECT a.city FROM sales a, sales b WHERE a.shop = b.shop AND ${term}`)).toMatch(
    wanted,
  );
});
