import type { ListColumn, Value } from '../../columns/batch.ts';
import { numberColumn } from '../../columns/numbers.ts';
import { arrayOf, isScalar, itemType, type SqlType } from '../../model/sql-type.ts';
import { castTo, commonType, implicitCast, isUntypedNull } from '../coercion.ts';
import type { ColumnFunction, FunctionEntry, TypeRule } from '../entry.ts';
import { fail } from '../failure.ts';
import { compareValues } from '../kernels/comparison.ts';
import { rowwise, rowwiseWithNulls } from '../kernels/rowwise.ts';
import { integerSequences } from '../kernels/sequences.ts';
import { int, withInts } from '../spark-forms.ts';
import { same, takes, takesAlike } from '../type-rules.ts';
import { extreme } from './comparisons.ts';

/** An array and a value to look for, brought to a common type of item. */
function arrayAndItem(result: (array: SqlType) => SqlType): TypeRule {
  return ([array, item, ...rest]) => {
    if (!array || !item || rest.length > 0 || isScalar(array.type)) return undefined;
    const sample = { kind: 'column', index: 0, type: itemType(array.type) } as const;
    const common = commonType([sample, item]);
    if (!common || !isScalar(common)) return undefined;
    const type = arrayOf(common);
    return { args: [castTo(array, type), implicitCast(item, common)], type: result(type) };
  };
}

const twoArrays = takesAlike(2, 2, (type) => (isScalar(type) ? undefined : type));

const arrayOfText: TypeRule = ([array, ...rest]) =>
  array && (isUntypedNull(array) || !isScalar(array.type))
    ? takes(['array', 'text', 'text?'], 'text')([castTo(array, arrayOf('text')), ...rest])
    : undefined;

const size: ColumnFunction = (args, length, scratch) => {
  const { offsets, nulls } = args[0] as ListColumn;
  const values = scratch.doubles(length);
  for (let row = 0; row < length; row++) values[row] = offsets[row + 1]! - offsets[row]!;
  return numberColumn('long', values, nulls, scratch);
};

function outOfBounds(items: Value[], position: number, instead: string): never {
  fail(`An array of ${items.length} has no item at ${position}. Use ${instead} to get NULL.`);
}

function elementAt(items: Value[], position: number): Value | undefined {
  if (position === 0) fail('element_at counts from 1, or from -1 at the end; there is no item 0.');
  return items.at(Number(position) - +(position > 0));
}

function slice(items: Value[], start: number, length: number): Value[] {
  if (start === 0) fail('slice counts from 1, or from -1 at the end; there is no item 0.');
  if (length < 0) fail(`slice cannot take ${length} items.`);
  const first = start > 0 ? Number(start) - 1 : items.length + Number(start);
  return first < 0 ? [] : items.slice(first, first + Number(length));
}

const distinct = (items: Value[]) => [...new Set(items)];

export const ARRAYS: FunctionEntry[] = [
  {
    name: 'array',
    signature: 'array(a, b, …)',
    help: 'An array of the values.',
    types: takesAlike(0, Infinity, (type) => (isScalar(type) ? arrayOf(type) : undefined)),
    local: rowwiseWithNulls((...items: Value[]) => items),
    spark: (items) =>
      items.length > 0 ? `array(${items.join(', ')})` : 'CAST(array() AS ARRAY<STRING>)',
    examples: [
      ['array(1, NULL, 2.5)', [1, null, 2.5]],
      ['array()', []],
    ],
  },
  {
    name: 'sequence',
    signature: 'sequence(start, stop[, step])',
    help: 'The integers from start to stop.',
    types: takes(['integer', 'integer', 'integer?'], arrayOf('integer')),
    local: () => integerSequences,
    fails: true,
    examples: [
      ['sequence(1, 6, 2)', [1, 3, 5]],
      ['sequence(2, 0)', [2, 1, 0]],
    ],
  },
  {
    name: 'size',
    aliases: ['array_size', 'cardinality'],
    signature: 'size(array)',
    help: 'The number of items.',
    types: takes(['array'], 'integer'),
    local: () => size,
    examples: [
      ["size(split('a b c', ' '))", 3],
      ["size(split(NULL, ' '))", null],
    ],
  },
  {
    name: 'get_item',
    signature: 'array[index]',
    help: 'The item at an index, counting from 0. An index outside the array is an error.',
    types: takes(['array', 'integer'], itemType),
    local: rowwise((items: Value[], index: number) =>
      index in items ? items[index]! : outOfBounds(items, index, 'get(array, index)'),
    ),
    fails: true,
    spark: ([array, index]) => `((${array})[${int(index!)}])`,
    examples: [
      ["split('a-b', '-')[1]", 'b'],
      ['array(1, 2)[2]', { error: 'no item at 2' }],
    ],
  },
  {
    name: 'get',
    signature: 'get(array, index)',
    help: 'array[index], or NULL outside the array.',
    types: takes(['array', 'integer'], itemType),
    local: rowwise((items: Value[], index: number) => items[index] ?? null),
    spark: withInts('get', 1),
    examples: [['get(array(1, 2), 2)', null]],
  },
  {
    name: 'element_at',
    signature: 'element_at(array, position)',
    help: 'The item at a position, counting from 1, or from the end if negative.',
    types: takes(['array', 'integer'], itemType),
    local: rowwise((items: Value[], position: number) => {
      const item = elementAt(items, position);
      return item === undefined ? outOfBounds(items, position, 'try_element_at') : item;
    }),
    fails: true,
    spark: withInts('element_at', 1),
    examples: [
      ['element_at(array(1, 2, 3), -1)', 3],
      ['element_at(array(1), 2)', { error: 'no item at 2' }],
    ],
  },
  {
    name: 'try_element_at',
    signature: 'try_element_at(array, position)',
    help: 'element_at, or NULL outside the array.',
    types: takes(['array', 'integer'], itemType),
    local: rowwise((items: Value[], position: number) => elementAt(items, position) ?? null),
    fails: true,
    spark: withInts('try_element_at', 1),
    examples: [['try_element_at(array(1), 2)', null]],
  },
  {
    name: 'slice',
    signature: 'slice(array, position, length)',
    help: 'So many items from a position, counting from 1, or from the end if negative.',
    types: takes(['array', 'integer', 'integer'], same),
    local: rowwise(slice),
    fails: true,
    spark: withInts('slice', 1, 2),
    examples: [['slice(array(1, 2, 3, 4), -3, 2)', [2, 3]]],
  },
  {
    name: 'array_contains',
    signature: 'array_contains(array, value)',
    help: 'Whether the value is an item; NULL if it is not and an item is NULL.',
    types: arrayAndItem(() => 'boolean'),
    local: rowwise(
      (items: Value[], value: Value) =>
        items.includes(value) || (items.includes(null) ? null : false),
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
    name: 'array_join',
    signature: 'array_join(array, separator[, text for NULL])',
    help: 'The items as one text. Missing items are left out unless a text is given for them.',
    types: arrayOfText,
    local: rowwise((items: (string | null)[], separator: string, missing?: string) =>
      items.flatMap((item) => item ?? missing ?? []).join(separator),
    ),
    examples: [
      ["array_join(array('a', NULL, 'b'), ', ')", 'a, b'],
      ["array_join(array(1, NULL), '-', '?')", '1-?'],
    ],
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
    name: 'array_sort',
    signature: 'array_sort(array)',
    help: 'The items in ascending order, with NULL last.',
    types: takes(['array'], same),
    local: rowwise((items: Value[]) =>
      items.toSorted((a, b) => +(a === null) - +(b === null) || compareValues(a, b)),
    ),
    examples: [['array_sort(array(2, NULL, 1))', [1, 2, null]]],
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
    types: twoArrays,
    local: rowwise((a: Value[], b: Value[]) => distinct([...a, ...b])),
    examples: [['array_union(array(1, 2), array(2, 3))', [1, 2, 3]]],
  },
  {
    name: 'array_intersect',
    signature: 'array_intersect(a, b)',
    help: 'The items of both arrays, each once.',
    types: twoArrays,
    local: rowwise((a: Value[], b: Value[]) => distinct(a).filter((item) => b.includes(item))),
    examples: [['array_intersect(array(1, 2), array(2, 3))', [2]]],
  },
  {
    name: 'array_except',
    signature: 'array_except(a, b)',
    help: 'The items of a that are not in b, each once.',
    types: twoArrays,
    local: rowwise((a: Value[], b: Value[]) => distinct(a).filter((item) => !b.includes(item))),
    examples: [['array_except(array(1, 2), array(2, 3))', [1]]],
  },
];
