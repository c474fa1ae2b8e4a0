import { expect, test } from 'vitest';
import { planExpression } from '../../test/sql-expression.ts';
import { daysFromCivil, MICROS_PER_DAY } from '../columns/calendar.ts';
import { isAbove, isBelow } from '../columns/deferred.ts';
import { batchOf, columnValues } from '../columns/values.ts';
import { compileExpression } from './compile.ts';
import { rangeOf } from './conditions.ts';

const around = (start: bigint) => [start - 1n, start, start + 1n];
const firstDays = [-1, 0, 1, 1969, 1970, 1971, 2000, 2001, 9999, 10_000].map((year) =>
  BigInt(daysFromCivil(year, 1, 1)),
);
const VALUES = {
  date: [...firstDays.flatMap(around).map(Number), -(2 ** 31), 2 ** 31 - 1],
  timestamp: firstDays.flatMap(around).flatMap((day) => around(day * BigInt(MICROS_PER_DAY))),
};
const YEARS = ['0', '1969', '1970', '2000', '9999', '-9999999999', '9223372036854775807'];
const DATES = ['0001-01-01', '1969-12-31', '1970-01-01', '9999-12-31'].map(
  (day) => `DATE '${day}'`,
);

test.each([
  ['year(x)', 'date', YEARS],
  ['year(x)', 'timestamp', YEARS],
  ['CAST(x AS DATE)', 'timestamp', DATES],
])('the range under %s of a %s holds just the values that pass', (operand, type, constants) => {
  const values = VALUES[type];
  const batch = batchOf(
    [type],
    values.map((value) => [value]),
  );
  for (const constant of constants) {
    for (const operator of ['<', '<=', '=', '>=', '>']) {
      for (const sql of [
        `${operand} ${operator} ${constant}`,
        `${constant} ${operator} ${operand}`,
      ]) {
        const term = planExpression(sql, { x: type });
        const { range } = rangeOf(term);
        expect(
          values.map((value) => !isBelow(value, range) && !isAbove(value, range)),
          sql,
        ).toEqual(columnValues(compileExpression(term)(batch)));
      }
    }
  }
});
