import fc from 'fast-check';
import { expect, it } from 'vitest';
import { batchCells } from '../../columns/cells.ts';
import { splitBatch } from '../../columns/select.ts';
import { batchOf } from '../../columns/values.ts';
import { InputCells } from './input-cells.ts';

it.each([
  ['text', fc.constantFrom('', 'a', 'é')],
  ['text', fc.string()],
  ['text', fc.string({ unit: 'grapheme' })],
  ['number', fc.double()],
  ['integer', fc.oneof(fc.integer(), fc.constant(2n ** 60n))],
  ['date', fc.integer({ min: -3, max: 3 }).map((n) => n * 2 ** 13)],
  ['timestamp', fc.integer()],
  ['boolean', fc.boolean()],
])('spells %s as a JSON result does', (type, value) => {
  const batches = fc.array(fc.array(fc.option(value), { maxLength: 30, size: 'max' }));
  const property = fc.property(batches, (given) => {
    const reader = new InputCells(type);
    for (const values of given) {
      const batch = batchOf(
        [type],
        values.map((one) => [one]),
      );
      reader.prepare(batch.columns[0]);
      const cells = [...splitBatch(batch, 7)].flatMap(({ columns }) => reader.read(columns[0]));
      expect(cells).toEqual(batchCells(batch, [{ type }]).flat());
    }
  });
  fc.assert(property, { seed: 4, numRuns: 25 });
});
