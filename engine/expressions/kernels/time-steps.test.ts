import { expect, test } from 'vitest';
import { planExpression } from '../../../test/sql-expression.ts';
import { batchOf, columnValues } from '../../columns/values.ts';
import { compileExpression } from '../compile.ts';

const [SECOND, HOUR, DAY] = [1_000_000n, 3_600_000_000n, 86_400_000_000n];
const remainder = (value: bigint, unit: bigint) => ((value % unit) + unit) % unit;
const start = (value: bigint, unit: bigint) => value - remainder(value, unit);

/** Either side of midnights, and of the sizes at which the kernel takes another way. */
const MOMENTS = [0n, 2n ** 50n, 2n ** 51n, 2n ** 52n, 2n ** 53n, 2n ** 57n]
  .flatMap((size) => [size, -size])
  .flatMap((moment) => [moment, start(moment, DAY)])
  .flatMap((moment) => [moment - 1n, moment]);

test.each([
  ['hour(t)', (t) => remainder(t, DAY) / HOUR],
  ['second(t)', (t) => remainder(t, 60n * SECOND) / SECOND],
  ['CAST(t AS DATE)', (t) => start(t, DAY) / DAY],
  ["date_trunc('hour', t)", (t) => start(t, HOUR)],
])('%s rounds down, however far from 1970', (sql, reference) => {
  const evaluate = compileExpression(planExpression(sql, { t: 'timestamp' }));
  for (const moment of MOMENTS) {
    for (const values of [
      [moment, HOUR],
      [DAY, HOUR, moment],
    ]) {
      const batch = batchOf(
        ['timestamp'],
        values.map((value) => [value]),
      );
      expect(columnValues(evaluate(batch)).map(BigInt)).toEqual(values.map(reference));
    }
  }
});
