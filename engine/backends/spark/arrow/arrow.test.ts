import { expect, it } from 'vitest';
import { sliceBatch } from '../../../columns/select.ts';
import { batchOf, batchRows } from '../../../columns/values.ts';
import { arrayOf } from '../../../model/sql-type.ts';
import { decodeArrow } from './decode.ts';
import { encodeArrow } from './encode.ts';

const TYPES = [
  'text',
  'integer',
  'integer',
  'number',
  'boolean',
  'date',
  'timestamp',
  arrayOf('text'),
];
const ROWS = [
  ['é😀', -1, 2n ** 53n, NaN, true, -171_000, -1, ['a', null]],
  TYPES.map(() => null),
  ['', 2 ** 53 - 1, -(2n ** 63n), -0, false, 19_782, 1_711_852_200_000_123, []],
  ['é😀', -(2 ** 40), 7, 1.5, true, 0, 0, ['b']],
];

it.each([
  [0, 4],
  [2, 4],
  [1, 1],
])('carries rows %i up to %i of every type to Arrow and back', (start, end) => {
  const fields = TYPES.map((type, i) => ({ name: `c${i}`, type }));
  const stream = encodeArrow(sliceBatch(batchOf(TYPES, ROWS), start, end), fields);
  expect([...decodeArrow(stream, TYPES)].flatMap(batchRows)).toEqual(ROWS.slice(start, end));
});
