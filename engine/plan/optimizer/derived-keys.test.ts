import { expect, it } from 'vitest';
import { plan } from '../../../test/planned.ts';

const groupedBy = (keys) => plan(`SELECT ${keys}, count(*) FROM sales GROUP BY ALL`);

it.each([
  ['day, year(day)', /by day\n/],
  ["'all' AS label, shop, shop - id, id", /by shop, id\n/],
  ["'a' AS a, 'b' AS b", /by 'a'\n/],
  ['shop, shop - id', /by shop, .*shop - id/],
  ['price, CAST(price AS STRING)', /by price, cast/],
  ['shop, shop * -0e0', /by shop, cast/],
])('grouping by %s', (keys, wanted) => {
  expect(groupedBy(keys)).toMatch(wanted);
});
