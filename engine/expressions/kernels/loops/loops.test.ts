import fc from 'fast-check';
import { expect, test } from 'vitest';
import { batchOf, columnValues, narrowInteger } from '../../../columns/values.ts';
import { withScratch } from '../../../kernels/arena.ts';
import { column, literal } from '../../tree.ts';
import {
  ADD,
  arithmetic,
  DIVIDE,
  MODULO,
  MULTIPLY,
  plainArithmetic,
  REMAINDER,
  SUBTRACT,
} from '../arithmetic.ts';
import { compareValues, comparison } from '../comparison.ts';

const longs = fc.oneof(
  fc.bigInt(-3n, 3n),
  fc.bigInt(-(2n ** 33n), 2n ** 33n),
  fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n),
);
const VALUES = {
  number: fc.oneof(fc.constantFrom(0, -0, 1, NaN, Infinity, -Infinity), fc.double()),
  integer: longs.map(narrowInteger),
  date: fc.oneof(fc.nat(2), fc.integer()),
};

/** Calls of two arguments, either of which may be a constant, with their rows. */
const calls = (type) =>
  fc
    .record({
      pairs: fc.array(fc.tuple(fc.option(VALUES[type]), fc.option(VALUES[type])), {
        minLength: 1,
        maxLength: 40,
        size: 'max',
      }),
      constantSide: fc.constantFrom(-1, 0, 1),
    })
    .map(({ pairs, constantSide }) => {
      const rows = pairs.map((pair) =>
        pair.map((value, side) => (side === constantSide ? pairs[0][side] : value)),
      );
      const args = [0, 1].map((side) =>
        side === constantSide ? literal(rows[0][side], type) : column(side, type),
      );
      return { rows, call: { kind: 'call', name: '', args, type } };
    });

function outcome(compute, type, rows) {
  const { columns, length } = batchOf([type, type], rows);
  try {
    return withScratch((scratch) => columnValues(compute(columns, length, scratch)));
  } catch (error) {
    return error.message;
  }
}

test.each(Object.keys(VALUES))(
  'columns of type %s compare as their values do one by one',
  (type) => {
    const property = fc.property(
      calls(type),
      fc.constantFrom('equal', 'less'),
      fc.boolean(),
      ({ rows, call }, kind, flip) => {
        const holds = ([a, b]) =>
          kind === 'equal' ? compareValues(a, b) === 0 : compareValues(a, b) < 0;
        expect(outcome(comparison(kind, { flip })(call), type, rows)).toEqual(
          rows.map((row) => (row.includes(null) ? null : holds(row) !== flip)),
        );
      },
    );
    fc.assert(property, { seed: 3, numRuns: 200 });
  },
);

test.each(['number', 'integer'])(
  'arithmetic on type %s gives what its plain form does, errors included',
  (type) => {
    const operations = fc.constantFrom(ADD, SUBTRACT, MULTIPLY, DIVIDE, REMAINDER, MODULO);
    const property = fc.property(
      calls(type),
      operations,
      fc.boolean(),
      fc.nat(3),
      ({ rows, call }, operation, safe, few) => {
        const some = few > 0 ? rows.slice(0, few) : rows;
        expect(outcome(arithmetic(operation, safe)(call), type, some)).toEqual(
          outcome(plainArithmetic(operation, safe, call), type, some),
        );
      },
    );
    fc.assert(property, { seed: 3, numRuns: 1500 });
  },
);
