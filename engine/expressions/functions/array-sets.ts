// Searching and ordering arrays, and arrays as sets.
import type { Value } from '../../columns/batch.ts';
import { isArray, itemType, type SqlType } from '../../model/sql-type.ts';
import type { FunctionEntry } from '../entry.ts';
import { compareValues } from '../kernels/comparison.ts';
import { keyOf } from '../kernels/membership.ts';
import { rowwise } from '../kernels/rowwise.ts';
import { same, takes, takesAlike } from '../type-rules.ts';
import { arrayAndItem } from './arrays.ts';
import { extreme } from './comparisons.ts';

const twoArrays = (result: (array: SqlType) => SqlType) =>
  takesAlike(2, 2, (type) => (isArray(type) ? result(type) : undefined));

const distinct = (items: Value[]) => [
  ...new Map(items.map((item) => [keyOf(item), item])).values(),
];

function holds(items: Value[]): (value: Value) => boolean {
  const keys = new Set(items.map(keyOf));
  return (value) => keys.has(keyOf(value));
}

function overlap(a: Value[], b: Value[]): boolean | null {
  if (a.filter((item) => item !== null).some(holds(b))) return true;
  return a.length > 0 && b.length > 0 && [...a, ...b].includes(null) ? null : false;
}

export const ARRAY_SETS: FunctionEntry[] = [
  {
    name: 'array_contains',
    signature: 'array_contains(array, value)',
    help: 'Whether the value is an item; NULL if it is not and an item is NULL.',
    types: arrayAndItem(() => 'boolean'),
    local: rowwise(
      (items: Value[], value: Value) =>
        items.some((item) => compareValues(item, value) === 0) ||
        (items.includes(null) ? null : false),
    ),
    examples: [
      ['array_contains(array(1, 2), 2.0)', true],
      ['array_contains(array(1, NULL), 2)', null],
    ],
  },
  {
    name: 'array_position',
    signature: 'array_position(array, value)',
    help: 'Where the value first occurs, counting from 1; 0 if it does not.',
    types: arrayAndItem(() => 'integer'),
    local: rowwise(
      (items: Value[], value: Value) =>
        items.findIndex((item) => compareValues(item, value) === 0) + 1,
    ),
    examples: [["array_position(array('a', 'b'), 'b')", 2]],
  },
  {
    name: 'sort_array',
    signature: 'sort_array(array[, ascending])',
    help: 'The items in order, with NULL as the least.',
    types: takes(['array', 'boolean?'], same),
    local: rowwise((items: Value[], ascending: boolean = true) =>
      items.toSorted(ascending ? compareValues : (a, b) => compareValues(b, a)),
    ),
    examples: [
      ["sort_array(array('b', NULL, 'B'))", [null, 'B', 'b']],
      ['sort_array(array(2, 10, 1), false)', [10, 2, 1]],
    ],
  },
  {
    name: 'array_min',
    signature: 'array_min(array)',
    help: 'The smallest item that is not NULL.',
    types: takes(['array'], itemType),
    local: rowwise((items: Value[]) => extreme(items, -1)),
    examples: [['array_min(array(2, NULL, 1))', 1]],
  },
  {
    name: 'array_max',
    signature: 'array_max(array)',
    help: 'The largest item that is not NULL.',
    types: takes(['array'], itemType),
    local: rowwise((items: Value[]) => extreme(items, 1)),
    examples: [['array_max(array(2, NULL, 1))', 2]],
  },
  {
    name: 'array_distinct',
    signature: 'array_distinct(array)',
    help: 'Each item once, where it first occurs.',
    types: takes(['array'], same),
    local: rowwise(distinct),
    examples: [['array_distinct(array(2, 1, 2))', [2, 1]]],
  },
  {
    name: 'array_compact',
    signature: 'array_compact(array)',
    help: 'Without the items that are NULL.',
    types: takes(['array'], same),
    local: rowwise((items: Value[]) => items.filter((item) => item !== null)),
    examples: [['array_compact(array(1, NULL))', [1]]],
  },
  {
    name: 'array_remove',
    signature: 'array_remove(array, value)',
    help: 'Without the items that equal the value.',
    types: arrayAndItem(same),
    local: rowwise((items: Value[], value: Value) =>
      items.filter((item) => compareValues(item, value) !== 0),
    ),
    examples: [["array_remove(split('a  b', ' '), '')", ['a', 'b']]],
  },
  {
    name: 'array_union',
    signature: 'array_union(a, b)',
    help: 'The items of either array, each once.',
    types: twoArrays(same),
    local: rowwise((a: Value[], b: Value[]) => distinct([...a, ...b])),
    examples: [['array_union(array(1, 2), array(2, 3))', [1, 2, 3]]],
  },
  {
    name: 'array_intersect',
    signature: 'array_intersect(a, b)',
    help: 'The items of both arrays, each once.',
    types: twoArrays(same),
    local: rowwise((a: Value[], b: Value[]) => distinct(a).filter(holds(b))),
    examples: [['array_intersect(array(1, 2), array(2, 3))', [2]]],
  },
  {
    name: 'array_except',
    signature: 'array_except(a, b)',
    help: 'The items of a that are not in b, each once.',
    types: twoArrays(same),
    local: rowwise((a: Value[], b: Value[]) => distinct([...b, ...a]).slice(distinct(b).length)),
    examples: [['array_except(array(1, 2), array(2, 3))', [1]]],
  },
  {
    name: 'arrays_overlap',
    signature: 'arrays_overlap(a, b)',
    help: 'Whether the arrays share an item; NULL if they do not, and an item is NULL.',
    types: twoArrays(() => 'boolean'),
    local: rowwise(overlap),
    examples: [['arrays_overlap(array(1, NULL), array(2))', null]],
  },
];
