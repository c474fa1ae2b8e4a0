import { expect, it } from 'vitest';
import { plan } from '../../../test/planned.ts';

it.each([
  ['LEFT', "town = 'Wick'", 'inner'],
  ['LEFT', 'price < key * 2', 'inner'],
  ['LEFT', "town IN ('a', 'b') OR code IS NOT NULL", 'inner'],
  ['LEFT', "town = 'Wick' OR price > 1", 'left'],
  ['LEFT', "city IN ('a', town)", 'left'],
  ['LEFT', "town <=> 'Wick'", 'left'],
  ['LEFT', "NOT (town = 'Wick' AND price > 1)", 'left'],
  ['LEFT', 'coalesce(key, 0) = 0', 'left'],
  ['RIGHT', 'price > 1', 'inner'],
  ['FULL', 'price > 1', 'left'],
  ['FULL', 'key > 1', 'right'],
  ['FULL', 'price > key', 'inner'],
  ['FULL', 'key IS NULL', 'full'],
])('a %s join under %s is a %s join', (written, condition, wanted) => {
  const printed = plan(
    `SELECT id FROM sales ${written} JOIN shops ON shop = key WHERE ${condition}`,
  );
  expect(/(\w+) join/.exec(printed)[1]).toBe(wanted);
});
