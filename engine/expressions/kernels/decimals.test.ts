import fc from 'fast-check';
import { expect, it } from 'vitest';
import { batchOf, columnValues, narrowInteger } from '../../columns/values.ts';
import { withScratch } from '../../kernels/arena.ts';
import { decimalOf } from '../../model/sql-type.ts';
import { numeric } from '../operator-types.ts';
import { column } from '../tree.ts';
import {
  ADD,
  arithmetic,
  DIVIDE,
  MODULO,
  MULTIPLY,
  plainArithmetic,
  QUOTIENT,
  REMAINDER,
  SUBTRACT,
} from './arithmetic.ts';
import { castFunction, plainCast } from './cast.ts';

const types = fc
  .integer({ min: 1, max: 38 })
  .chain((precision) =>
    fc.nat(Math.min(precision, 12)).map((scale) => decimalOf(precision, scale)),
  );

/** A type with values of at most so many digits, which often leaves them room in 64 bits. */
const columns = fc.tuple(types, fc.constantFrom(2, 9, 18, 38)).chain(([type, digits]) => {
  const most = 10n ** BigInt(Math.min(type.precision, digits)) - 1n;
  const values = fc.array(fc.option(fc.bigInt(-most, most).map(narrowInteger)), {
    minLength: 5,
    maxLength: 5,
  });
  return fc.record({ type: fc.constant(type), values });
});

function outcome(compute, ...inputs) {
  const rows = inputs[0].values.map((_, row) => inputs.map(({ values }) => values[row]));
  const batch = batchOf(
    inputs.map(({ type }) => type),
    rows,
  );
  return withScratch((scratch) => columnValues(compute(batch.columns, batch.length, scratch)));
}

it('decimal arithmetic in 64 bits agrees with the plain form', () => {
  const operations = fc.constantFrom(ADD, SUBTRACT, MULTIPLY, DIVIDE, QUOTIENT, REMAINDER, MODULO);
  const property = fc.property(columns, columns, operations, (a, b, operation) => {
    const call = {
      kind: 'call',
      name: operation.symbol,
      ...numeric(operation.symbol)([column(0, a.type), column(1, b.type)]),
    };
    expect(outcome(arithmetic(operation, true)(call), a, b)).toEqual(
      outcome(plainArithmetic(operation, true, call), a, b),
    );
  });
  fc.assert(property, { seed: 1, numRuns: 1500 });
});

it('casts of decimals in 64 bits agree with the plain form', () => {
  const property = fc.property(columns, fc.oneof(types, fc.constant('number')), (input, to) => {
    const operand = column(0, input.type);
    expect(outcome(castFunction(operand, to, true), input)).toEqual(
      outcome(plainCast(operand, to, true), input),
    );
  });
  fc.assert(property, { seed: 2, numRuns: 1500 });
});
