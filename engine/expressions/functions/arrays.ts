// Making arrays, and taking items from arrays and maps.
import type { Integer, ListColumn, Value } from '../../columns/batch.ts';
import { dayOfTimestamp, timestampOf } from '../../columns/calendar.ts';
import { numberColumn } from '../../columns/numbers.ts';
import {
  arrayOf,
  intervalOf,
  isArray,
  isMap,
  isWhole,
  itemType,
  structOf,
  type SqlType,
} from '../../model/sql-type.ts';
import { castTo, commonType, implicitCast, isUntypedNull, widerType } from '../coercion.ts';
import type { Call, ColumnFunction, FunctionEntry, TypeRule } from '../entry.ts';
import { fail } from '../failure.ts';
import { rowwise, rowwiseWithNulls } from '../kernels/rowwise.ts';
import { checkedLength, integerSequences } from '../kernels/sequences.ts';
import { shiftTimestamp, spread } from '../kernels/time-arithmetic.ts';
import { isAnyInterval, isMoment } from '../operator-types.ts';
import { int, sparkType, withInts } from '../spark-forms.ts';
import { oneOf, same, takes, takesAlike } from '../type-rules.ts';
import { mapAndKey, valueOfKey } from './maps.ts';

/** An array first and a value last, brought to a common type of item. */
export function arrayAndItem(
  result: (array: SqlType) => SqlType,
  ...between: 'integer'[]
): TypeRule {
  return (given) => {
    const args = takes(['array', ...between, 'any'], 'void')(given)?.args;
    const common = args && widerType(itemType(args[0]!.type), args.at(-1)!.type);
    if (!common) return undefined;
    const type = arrayOf(common);
    return {
      args: args.with(0, castTo(args[0]!, type)).with(-1, implicitCast(args.at(-1)!, common)),
      type: result(type),
    };
  };
}

const arrayOfText: TypeRule = ([array, ...rest]) =>
  array && (isUntypedNull(array) || isArray(array.type))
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

/** The parts of an entry that takes an array and a position, or a map and a key. */
function lookingUp(
  inArray: (items: Value[], position: number) => Value,
  spell: (collection: string, key: string) => string,
) {
  const isOfMap = (call: Call) => isMap(call.args[0]!.type);
  return {
    types: oneOf(
      takes(['array', 'integer'], itemType),
      mapAndKey((map) => map.value),
    ),
    local: (call: Call) => rowwise(isOfMap(call) ? valueOfKey : inArray)(call),
    fails: (call: Call) => !isOfMap(call),
    spark: ([collection, key]: string[], call: Call) =>
      spell(collection!, isOfMap(call) ? key! : int(key!)),
  };
}

function slice(items: Value[], start: number, length: number): Value[] {
  if (start === 0) fail('slice counts from 1, or from -1 at the end; there is no item 0.');
  if (length < 0) fail(`slice cannot take ${length} items.`);
  const first = start > 0 ? Number(start) - 1 : items.length + Number(start);
  return first < 0 ? [] : items.slice(first, first + Number(length));
}

const missing = (count: number) => new Array<Value>(checkedLength(Math.max(count, 0))).fill(null);

function insert(items: Value[] | null, position: number | null, item: Value): Value {
  if (items === null || position === null) return null;
  if (position === 0)
    fail('array_insert counts from 1, or from -1 at the end; there is no item 0.');
  const at = position > 0 ? Number(position) - 1 : items.length + Number(position) + 1;
  if (at < 0) return [item, ...missing(-at), ...items];
  return [...items.slice(0, at), ...missing(at - items.length), item, ...items.slice(at)];
}

const wholeSteps: TypeRule = (args) => {
  const type = commonType(args);
  return takes(
    ['integer', 'integer', 'integer?'],
    arrayOf(type && isWhole(type) ? type : 'integer'),
  )(args);
};

const timeSteps: TypeRule = ([start, stop, step, ...rest]) => {
  const type = start && stop && widerType(start.type, stop.type);
  if (!type || !isMoment(type) || rest.length > 0 || (step && !isAnyInterval(step.type)))
    return undefined;
  return {
    args: [implicitCast(start, type), implicitCast(stop, type), ...(step ? [step] : [])],
    type: arrayOf(type),
  };
};

function timeSequence(call: Call) {
  const isDate = call.args[0]!.type === 'date';
  const stepType = call.args[2]?.type ?? intervalOf('day');
  return rowwise((first: Integer, last: Integer, given?: Value) => {
    const [start, stop] = [first, last].map((time) =>
      isDate ? timestampOf(Number(time)) : time,
    ) as [Integer, Integer];
    const step = spread(given ?? Number(timestampOf(start <= stop ? 1 : -1)), stepType);
    const next = shiftTimestamp(start, step, 1);
    if (start !== stop && (next === start || next > start !== stop > start))
      fail('The steps of this sequence never lead from its start to its stop.');
    const items: Integer[] = [];
    for (
      let time = start;
      next > start ? time <= stop : time >= stop;
      time = shiftTimestamp(start, step, items.length)
    ) {
      checkedLength(items.push(isDate ? dayOfTimestamp(time) : time));
      if (start === stop) break;
    }
    return items;
  })(call);
}

const zipped: TypeRule = (given) => {
  const args = takes(
    given.map(() => 'array'),
    'void',
  )(given)?.args;
  return (
    args && {
      args,
      type: arrayOf(
        structOf(args.map(({ type }, i) => ({ name: String(i), type: itemType(type) }))),
      ),
    }
  );
};

const subscript = lookingUp(
  (items, index) =>
    index in items ? items[index]! : outOfBounds(items, index, 'get(array, index)'),
  (collection, key) => `((${collection})[${key}])`,
);

export const ARRAYS: FunctionEntry[] = [
  {
    name: 'array',
    signature: 'array(a, b, …)',
    help: 'An array of the values.',
    types: takesAlike(0, Infinity, arrayOf),
    local: rowwiseWithNulls((...items: Value[]) => items),
    examples: [
      ['array(1, NULL, 2.5)', [1, null, 2.5]],
      ['array(array(1), array())', [[1], []]],
      ['array()', []],
    ],
  },
  {
    name: 'sequence',
    signature: 'sequence(start, stop[, step])',
    help: 'The integers from start to stop; or the dates or timestamps, by default a day apart.',
    types: oneOf(timeSteps, wholeSteps),
    local: (call) => (isWhole(itemType(call.type)) ? integerSequences : timeSequence(call)),
    fails: true,
    examples: [
      ['sequence(1, 6, 2)', [1, 3, 5]],
      ['sequence(2, 0)', [2, 1, 0]],
      [
        "sequence(DATE '2024-01-31', DATE '2024-04-01', INTERVAL 1 MONTH)",
        ['2024-01-31', '2024-02-29', '2024-03-31'],
      ],
      ["sequence(DATE '2024-03-01', DATE '2024-02-29')", ['2024-03-01', '2024-02-29']],
    ],
  },
  {
    name: 'array_repeat',
    signature: 'array_repeat(value, count)',
    help: 'An array that has the value so many times.',
    types: takes(['any', 'integer'], arrayOf),
    local: rowwiseWithNulls((value: Value, count: number | null) =>
      count === null ? null : missing(Number(count)).fill(value),
    ),
    fails: true,
    spark: withInts('array_repeat', 1),
    examples: [["array_repeat('a', 2)", ['a', 'a']]],
  },
  {
    name: 'size',
    aliases: ['array_size', 'cardinality'],
    signature: 'size(array or map)',
    help: 'The number of items or entries.',
    types: oneOf(takes(['array'], 'int32'), takes(['map'], 'int32')),
    local: () => size,
    examples: [
      ["size(split('a b c', ' '))", 3],
      ["size(split(NULL, ' '))", null],
    ],
  },
  {
    name: 'get_item',
    signature: 'array[index]',
    help: "The item at an index, counting from 0; one outside the array is an error. Or a map's value, or NULL.",
    ...subscript,
    examples: [
      ["split('a-b', '-')[1]", 'b'],
      ["named_struct('a', 1)['a']", 1],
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
    signature: 'element_at(array or map, position or key)',
    help: "The item at a position, counting from 1, or from the end if negative. Or a map's value.",
    ...lookingUp(
      (items, position) => {
        const item = elementAt(items, position);
        return item === undefined ? outOfBounds(items, position, 'try_element_at') : item;
      },
      (collection, key) => `element_at(${collection}, ${key})`,
    ),
    examples: [
      ['element_at(array(1, 2, 3), -1)', 3],
      ["element_at(map('a', 1), 'a')", 1],
      ['element_at(array(1), 2)', { error: 'no item at 2' }],
    ],
  },
  {
    name: 'try_element_at',
    signature: 'try_element_at(array or map, position or key)',
    help: 'element_at, or NULL outside the array.',
    ...lookingUp(
      (items, position) => elementAt(items, position) ?? null,
      (collection, key) => `try_element_at(${collection}, ${key})`,
    ),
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
    name: 'array_append',
    signature: 'array_append(array, value)',
    help: 'With the value at its end.',
    types: arrayAndItem(same),
    local: rowwiseWithNulls((items: Value[] | null, item: Value) => items && [...items, item]),
    examples: [['array_append(array(1), NULL)', [1, null]]],
  },
  {
    name: 'array_prepend',
    signature: 'array_prepend(array, value)',
    help: 'With the value at its start.',
    types: arrayAndItem(same),
    local: rowwiseWithNulls((items: Value[] | null, item: Value) => items && [item, ...items]),
    examples: [['array_prepend(array(1), 0.5)', [0.5, 1]]],
  },
  {
    name: 'array_insert',
    signature: 'array_insert(array, position, value)',
    help: 'With the value at a position, counting from 1, or from -1 at the end. A gap is filled with NULL.',
    types: arrayAndItem(same, 'integer'),
    local: rowwiseWithNulls(insert),
    fails: true,
    spark: withInts('array_insert', 1),
    examples: [
      ['array_insert(array(1, 2), -2, 9)', [1, 9, 2]],
      ['array_insert(array(1), 3, 9)', [1, null, 9]],
      ['array_insert(array(1), -3, 9)', [9, null, 1]],
    ],
  },
  {
    name: 'flatten',
    signature: 'flatten(array of arrays)',
    help: 'The items of all the arrays; NULL if one of those is.',
    types: takes(['array'], (array) => (isArray(itemType(array)) ? itemType(array) : undefined)),
    local: rowwise((arrays: Value[]) => (arrays.includes(null) ? null : arrays.flat())),
    examples: [['flatten(array(array(1, 2), array(3)))', [1, 2, 3]]],
  },
  {
    name: 'arrays_zip',
    signature: 'arrays_zip(a, b, …)',
    help: 'An array of structs, each with one item of every array. Fields are named after columns, or else 0, 1 and so on.',
    types: zipped,
    local: rowwise((...arrays: Value[][]) =>
      Array.from({ length: Math.max(0, ...arrays.map(({ length }) => length)) }, (_, i) =>
        arrays.map((items) => items[i] ?? null),
      ),
    ),
    spark: (args, { type }) => `CAST(arrays_zip(${args.join(', ')}) AS ${sparkType(type)})`,
    examples: [
      [
        "arrays_zip(array(1, 2), array('a'))",
        [
          { 0: 1, 1: 'a' },
          { 0: 2, 1: null },
        ],
      ],
    ],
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
];
