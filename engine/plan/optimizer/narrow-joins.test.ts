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

it.each([
  ['JOIN towns ON town = name', ['inner', 'inner']],
  ['JOIN towns ON city = name', ['inner', 'left']],
  ['JOIN towns ON town <=> name', ['inner', 'left']],
  ['LEFT JOIN towns ON town = name', ['left', 'left']],
  ['LEFT JOIN sales s ON s.id = key JOIN towns ON town = name', ['inner', 'left', 'inner']],
])('a left join before %s', (rest, wanted) => {
  const printed = plan(`SELECT t.id FROM sales t LEFT JOIN shops ON t.shop = key ${rest}`);
  expect(printed.match(/\w+(?= join)/g)).toEqual(wanted);
});
