import { describe, expect, it } from 'vitest';
import { evaluateSql, planExpression } from '../../../test/sql-expression.ts';
import { canFail, functionExamples, functionHelp } from '../index.ts';
import { FUNCTIONS, namesOf } from './table.ts';

describe('the function table', () => {
  it.each(functionExamples())('$sql', ({ sql, expected }) => {
    if (typeof expected === 'object' && expected && 'error' in expected) {
      expect(() => evaluateSql(sql)).toThrow(expected.error);
      expect(canFail(planExpression(sql))).toBe(true);
    } else {
      expect(evaluateSql(sql)).toEqual([expected]);
    }
  });

  it('gives each name to one entry, and each entry an example', () => {
    const names = FUNCTIONS.flatMap(namesOf);
    expect(new Set(names).size).toBe(names.length);
    expect(FUNCTIONS.filter((entry) => entry.examples.length === 0)).toEqual([]);
  });

  it('offers functions and their aliases for completion, and no operators', () => {
    const help = functionHelp();
    expect(help.find(({ name }) => name === 'substr').signature).toMatch(/^substr\(text/);
    expect(help.filter(({ name }) => !/^\w+$/.test(name))).toEqual([]);
  });
});

describe('a call that cannot work is refused before the run', () => {
  const columns = { t: 'text', n: 'number', d: 'date', b: 'boolean' } as const;
  it.each([
    ['year(n)', 'year cannot take (number). Write it as year(date).'],
    ['lower()', 'lower cannot take no arguments'],
    ['b + 1', '+ cannot take (boolean, integer)'],
    ['d + d', '+ cannot take (date, date)'],
    ["n > 'many'", "The text 'many' cannot be cast to number"],
    ["d = '27/03/2024'", 'dates are written 2024-03-27'],
    ['CAST(d AS DOUBLE)', 'date cannot be cast to number'],
    ["split(t, '(')", 'a bracket is never closed'],
    ["split(t, '*')", 'write [*] for the character'],
    ["date_format(d, 'YYYY')", 'use y for the year'],
    ["to_date(t, 'EEE d')", 'can be written but not read'],
    ["date_trunc('fortnight', d)", "'fortnight' is not a unit"],
    [String.raw`t LIKE 'a\\b'`, 'may only stand before'],
  ])('%s', (sql, message) => {
    expect(() => planExpression(sql, columns)).toThrow(
      expect.objectContaining({ code: 'invalid-job', message: expect.stringContaining(message) }),
    );
  });
});
