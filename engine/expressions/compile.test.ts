import { describe, expect, it } from 'vitest';
import { compileSql, evaluateSql, planExpression } from '../../test/sql-expression.ts';
import { sliceBatch } from '../columns/select.ts';
import { batchOf, columnOf, columnValues } from '../columns/values.ts';
import { column } from './tree.ts';
import { compileExpression } from './index.ts';

describe('a row that does not reach a branch raises no error there', () => {
  const rows = [[0], [4], [null], [-2]];
  it.each([
    ['CASE WHEN x = 0 THEN -1 ELSE 8 / x END', [-1, 2, null, -4]],
    ["CASE WHEN x = 0 THEN 'no' WHEN 8 / x > 0 THEN 'up' END", ['no', 'up', null, null]],
    ['if(x <> 0, array(8 div x), array(0))', [[0], [2], [0], [-4]]],
    ['x <> 0 AND 8 / x > 0', [false, true, null, false]],
    ['x = 0 OR 8 / x > 0', [true, true, null, false]],
    ['coalesce(if(x = 0, 1, NULL), 8 / x, 7)', [1, 2, 7, -4]],
    ['CASE WHEN x > 9 THEN 1 / 0 ELSE 1 END', [1, 1, 1, 1]],
  ])('%s', (sql, expected) => {
    expect(evaluateSql(sql, { x: 'integer' }, rows)).toEqual(expected);
  });
});

it('follows three-valued logic', () => {
  const truths = [true, false, null];
  const rows = truths.flatMap((a) => truths.map((b) => [a, b]));
  const of = (sql) => evaluateSql(sql, { a: 'boolean', b: 'boolean' }, rows);
  expect(of('a AND b')).toEqual([true, false, null, false, false, false, null, false, null]);
  expect(of('a OR b')).toEqual([true, true, true, true, false, null, true, null, null]);
});

it('ignores whatever lies under a missing value', () => {
  const values = BigInt64Array.of(-(2n ** 63n), 0n, 2n ** 62n, 3n);
  const batch = {
    length: 4,
    columns: [{ kind: 'long', values, nulls: Uint8Array.of(1, 1, 1, 0) }],
  };
  const of = (sql) => compileSql(sql, { x: 'integer' })(batch);
  expect(of('x * x')).toEqual([null, null, null, 9]);
  expect(of('6 % x')).toEqual([null, null, null, 0]);
  expect(of('x IS NULL OR x < 0')).toEqual([true, true, true, false]);
});

it('mixes integers past 2^53 with small ones', () => {
  const big = 2n ** 60n + 1n;
  const rows = [
    [big, 1],
    [2, null],
    [-3, 5],
  ];
  const of = (sql) => evaluateSql(sql, { a: 'integer', b: 'integer' }, rows);
  expect(of('a + b')).toEqual([String(big + 1n), null, 2]);
  expect(of('coalesce(b, a) < a')).toEqual([true, false, false]);
  expect(of('if(b = 1, a, b)')).toEqual([String(big), null, 5]);
  expect(of(`a IN (${big}, 2)`)).toEqual([true, true, false]);
  expect(of('a / 2')).toEqual([2 ** 59, 1, -1.5]);
});

describe('text that repeats', () => {
  const texts = ['oops', ...Array.from({ length: 40 }, (_, i) => (i % 5 ? String(i % 3) : null))];
  const whole = batchOf(
    ['text'],
    texts.map((text) => [text]),
  );

  it('is evaluated once for all the batches that share its dictionary', () => {
    const evaluate = compileExpression(planExpression("upper(t) || '!'", { t: 'text' }));
    const [first, second] = [
      evaluate(sliceBatch(whole, 0, 20)),
      evaluate(sliceBatch(whole, 20, 41)),
    ];
    expect(second.dictionary).toBe(first.dictionary);
    expect([first, second].flatMap(columnValues)).toEqual(
      texts.map((text) => text && `${text.toUpperCase()}!`),
    );
  });

  it('keeps what an expression makes of a missing value', () => {
    expect(compileSql("coalesce(t, 'none')", { t: 'text' })(whole)).toEqual(
      texts.map((text) => text ?? 'none'),
    );
  });

  it('raises an error only for an entry that a row uses', () => {
    const cast = compileSql('CAST(t AS BIGINT)', { t: 'text' });
    expect(cast(sliceBatch(whole, 1, 41))).toEqual(texts.slice(1).map((text) => text && +text));
    expect(() => cast(whole)).toThrow("'oops' cannot be cast to integer");
  });
});

describe('subqueries', () => {
  const batch = batchOf(['integer'], [[1], [2], [null]]);
  const over = (expression, rows) =>
    columnValues(
      compileExpression(expression, { subquery: () => columnOf('integer', rows) })(batch),
    );

  it('as a value have at most one row', () => {
    const scalar = { kind: 'scalar-subquery', type: 'integer', subquery: 0 };
    expect(over(scalar, [7])).toEqual([7, 7, 7]);
    expect(over(scalar, [])).toEqual([null, null, null]);
    expect(() => over(scalar, [7, 8])).toThrow('gave 2 rows');
  });

  it('under IN are unknown beside NULL, and false when empty', () => {
    const test = {
      kind: 'in-subquery',
      type: 'boolean',
      subquery: 0,
      operand: column(0, 'integer'),
    };
    expect(over(test, [1])).toEqual([true, false, null]);
    expect(over(test, [1, null])).toEqual([true, null, null]);
    expect(over(test, [])).toEqual([false, false, false]);
  });
});
