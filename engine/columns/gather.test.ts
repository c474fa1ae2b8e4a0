import fc from 'fast-check';
import { expect, test } from 'vitest';
import { withScratch } from '../kernels/arena.ts';
import { gatherArray, gatherNulls } from './lending.ts';

const LENGTH = 5000;
/** Runs of rows that follow each other, some with two rows swapped. */
const runs = fc.array(fc.tuple(fc.nat(LENGTH - 300), fc.nat(299), fc.boolean()), { maxLength: 12 });

function rowsOf(given) {
  return Int32Array.from(
    given.flatMap(([first, length, isSwapped]) => {
      const rows = Array.from({ length }, (_, i) => first + i);
      return isSwapped && length > 9 ? rows.with(6, rows[9]).with(9, rows[6]) : rows;
    }),
  );
}

test.each([Uint8Array, Uint16Array, Int32Array, Float64Array])(
  'rows are gathered from an array of %o, in the heap or outside it',
  (type) => {
    const values = type.from({ length: LENGTH }, (_, i) => i * 7);
    const property = fc.property(runs, fc.boolean(), (given, isStaged) =>
      withScratch((scratch) => {
        const rows = rowsOf(given);
        const gathered = gatherArray(isStaged ? scratch.staged(values) : values, rows, scratch);
        expect(gathered.join()).toBe(Array.from(rows, (row) => values[row]).join());
      }),
    );
    fc.assert(property, { seed: 5, numRuns: 60 });
  },
);

test('rows of which none is missing have no flags', () => {
  const nulls = Uint8Array.of(0, 1, 0);
  withScratch((scratch) => {
    expect(gatherNulls(nulls, Int32Array.of(0, 2), scratch)).toBeNull();
    expect([...gatherNulls(nulls, Int32Array.of(2, 1), scratch)]).toEqual([0, 1]);
  });
});
