import { expect, test } from 'vitest';
import { evaluateSql } from '../../../test/sql-expression.ts';

const rowsOf = (valueAt) => Array.from({ length: 400 }, (_, i) => [i % 7 ? valueAt(i) : null]);
const even = rowsOf((i) => (i % 10) * 2 - 9);
const minutes = rowsOf((i) => (i - 200) * 9_999_999);
const days = rowsOf((i) => (i - 200) * 9_999_999_999);

test.each([
  ['CAST(x AS STRING)', 'integer', even],
  ["format_string('%d', x)", 'integer', even],
  ['CAST(x AS STRING)', 'integer', rowsOf((i) => 2 ** 32 * (i % 3))],
  ['CAST(x AS STRING)', 'integer', rowsOf((i) => 2 ** 31 - 1 - (i % 3))],
  ['add_months(x, 1)', 'date', even],
  ['make_date(2023, 2, x)', 'integer', rowsOf((i) => 1 + (i % 28))],
  ["elt(x, 'a', 'b', 'c')", 'integer', rowsOf((i) => 1 + (i % 3))],
  ["split_part('a,b', ',', x)", 'integer', rowsOf((i) => (i % 2 ? 1 : -1))],
  ["date_format(x, 'yyyy-MM-dd HH:mm')", 'timestamp', minutes],
  ["date_format(x, 'd h a')", 'timestamp', minutes],
  ["date_format(x, 'EEEE')", 'timestamp', days],
  ["date_trunc('week', x)", 'timestamp', days],
  ["date_trunc('month', x)", 'timestamp', rowsOf((i) => BigInt(i) * 10n ** 14n)],
  ['try_cast(x AS TINYINT)', 'text', rowsOf((i) => `${i - 200}`)],
  ['CAST(x AS BIGINT)', 'text', rowsOf((i) => `${-(BigInt(i) ** 7n)}`)],
  ['try_cast(x AS INT)', 'text', rowsOf((i) => ['-', '', '007', '1a', ' 2', '-0'][i % 6])],
])('%s of many rows of %s is as of each alone', (sql, type, rows) => {
  const alone = rows.map((row) => evaluateSql(sql, { x: type }, [row])[0]);
  expect(evaluateSql(sql, { x: type }, rows)).toEqual(alone);
});

test('a date is formatted by its own minute, also before 1970', () => {
  const rows = [[-1], [0], [59_999_999], [60_000_000]];
  expect(evaluateSql("date_format(x, 'd H:mm')", { x: 'timestamp' }, rows)).toEqual([
    '31 23:59',
    '1 0:00',
    '1 0:00',
    '1 0:01',
  ]);
});

test('only plain integers are read by the kernel', () => {
  const read = (...texts) =>
    evaluateSql(
      'try_cast(x AS BIGINT)',
      { x: 'text' },
      texts.map((t) => [t]),
    );
  expect(read('007', '-12', '-0')).toEqual([7, -12, 0]);
  for (const odd of ['', '-', '1a', '1/', '1:', '9'.repeat(19)])
    expect(read('1', odd)).toEqual([1, null]);
});
