import type { Value } from '../../columns/batch.ts';
import {
  arrayOf,
  isWhole,
  itemType,
  mapOf,
  partsOf,
  sameType,
  type MapType,
  type SqlType,
} from '../../model/sql-type.ts';
import { castTo, implicitCast, widerType } from '../coercion.ts';
import { isRelabelling } from '../conversions.ts';
import type { FunctionEntry, TypeRule } from '../entry.ts';
import { fail } from '../failure.ts';
import { compareValues } from '../kernels/comparison.ts';
import { keyOf } from '../kernels/membership.ts';
import { rowwise } from '../kernels/rowwise.ts';
import { callEach, higherOrder, type Calls, type Lambda, type LambdaCall } from '../lambdas.ts';
import { visitExpression, type Expression } from '../tree.ts';
import { takes } from '../type-rules.ts';
import { checkedMap, valueOfKey, type Entry } from './maps.ts';

type Lists = (Value[] | null)[];
type Maps = (Entry[] | null)[];

/** Any other expression stands for a lambda that ignores its variables. */
function asLambda(body: Expression, types: SqlType[]): Lambda {
  if (body.kind === 'lambda') return body;
  let free = 0;
  visitExpression(
    body,
    (part) => part.kind === 'variable' && (free = Math.max(free, part.slot + 1)),
  );
  return {
    kind: 'lambda',
    variables: types.map((type, i) => ({ slot: free + i, type })),
    body,
    type: body.type,
  };
}

function giving(lambda: Lambda, type: SqlType): Lambda {
  return { ...lambda, body: castTo(lambda.body, type), type };
}

/**
 * The parts of an entry that takes collections and then one lambda, of which so many variables are
 * optional. `result` follows from the lambda's type and the collections'.
 */
function taking(
  kinds: ('array' | 'map')[],
  variablesOf: (...types: SqlType[]) => SqlType[] | undefined,
  result: (body: SqlType, ...types: SqlType[]) => SqlType | undefined,
  { optional = 0, isTest = false } = {},
) {
  const collections = (args: Expression[]) =>
    takes(kinds, 'void')(args.slice(0, kinds.length))?.args;
  const variables = (args: Expression[]) => {
    const fitted = collections(args);
    return fitted && variablesOf(...fitted.map(({ type }) => type));
  };
  const types: TypeRule = (args) => {
    const [fitted, wanted] = [collections(args), variables(args)];
    if (!fitted || !wanted || args.length !== kinds.length + 1) return undefined;
    const lambda = asLambda(args.at(-1)!, wanted);
    if (lambda.variables.length < wanted.length - optional) return undefined;
    if (isTest && lambda.type !== 'boolean' && lambda.type !== 'void') return undefined;
    const type = result(lambda.type, ...fitted.map((collection) => collection.type));
    return type && { args: [...fitted, isTest ? giving(lambda, 'boolean') : lambda], type };
  };
  return { variables, types };
}

const itemAndIndex = (array: SqlType): SqlType[] => [itemType(array), 'int32'];
const indexed = (lists: Lists) => lists.map((list) => list && list.map((item, i) => [item, i]));
const first = (_: SqlType, collection: SqlType) => collection;

function keeping<Item extends Value>(lists: (Item[] | null)[], tests: Lists): Lists {
  return lists.map((list, row) => list && list.filter((_, i) => tests[row]![i]));
}

/** `decisive` if a test gives it; otherwise NULL if one is missing. */
function quantifier(decisive: boolean) {
  return {
    ...taking(
      ['array'],
      (array) => [itemType(array)],
      () => 'boolean',
      { isTest: true },
    ),
    lazy: higherOrder(
      () => (lists: Lists, test: Calls) =>
        callEach(test, indexed(lists)).map(
          (tests) =>
            tests &&
            (tests.includes(decisive) ? decisive : tests.includes(null) ? null : !decisive),
        ),
    ),
  };
}

function fold(lists: Lists, starts: Value[], merge: Calls, finish?: Calls): Value[] {
  const totals = lists.map((list, row) => list && starts[row]!);
  const present = lists.flatMap((list, row) => (list ? [row] : []));
  const update = (lambda: Calls, calls: LambdaCall[]) =>
    lambda(calls).forEach((total, i) => (totals[calls[i]![0]] = total));
  for (let i = 0, open = present; open.length > 0; i++) {
    open = open.filter((row) => i < lists[row]!.length);
    update(
      merge,
      open.map((row) => [row, totals[row]!, lists[row]![i]!]),
    );
  }
  if (finish)
    update(
      finish,
      present.map((row) => [row, totals[row]!]),
    );
  return totals;
}

const folding: TypeRule = ([array, start, step, last, ...rest]) => {
  const fitted = array && takes(['array'], 'void')([array])?.args[0];
  if (!fitted || !start || !step || rest.length > 0) return undefined;
  const merge = asLambda(step, [start.type, itemType(fitted.type)]);
  const finish = last && asLambda(last, [start.type]);
  if (merge.variables.length !== 2) return undefined;
  const keepsType =
    isRelabelling(merge.type, start.type, false) ||
    sameType(widerType(start.type, merge.type) ?? 'void', start.type);
  if (!keepsType) return undefined;
  return {
    args: [fitted, start, giving(merge, start.type), ...(finish ? [finish] : [])],
    type: (finish ?? start).type,
  };
};

function zipVariables(a: SqlType, b: SqlType): SqlType[] | undefined {
  const key = widerType((a as MapType).key, (b as MapType).key);
  return key && [key, (a as MapType).value, (b as MapType).value];
}

const zipping = taking(['map', 'map'], zipVariables, (body, a, b) =>
  mapOf(zipVariables(a, b)![0]!, body),
);

function zipMaps(left: Maps, right: Maps, combine: Calls): Value[] {
  const calls = left.map((a, row) => {
    const b = right[row];
    if (!a || !b) return null;
    const keys = new Map([...a, ...b].map(([key]) => [keyOf(key), key]));
    return [...keys.values()].map((key) => [key, valueOfKey(a, key), valueOfKey(b, key)]);
  });
  return callEach(combine, calls).map(
    (values, row) => values && values.map((value, i) => [calls[row]![i]![0]!, value]),
  );
}

const sorting = taking(
  ['array'],
  (array) => [itemType(array), itemType(array)],
  (body, array) => (isWhole(body) ? array : undefined),
);

const sortByLambda = higherOrder(
  () => (lists: Lists, compare: Calls) =>
    lists.map(
      (list, row) =>
        list &&
        list.toSorted((a, b) =>
          Number(compare([[row, a, b]])[0] ?? fail('The comparison of array_sort gave NULL.')),
        ),
    ),
);

const sortNullsLast = rowwise((items: Value[]) =>
  items.toSorted((a, b) => +(a === null) - +(b === null) || compareValues(a, b)),
);

export const HIGHER_ORDER: FunctionEntry[] = [
  {
    name: 'transform',
    signature: 'transform(array, (item[, index]) -> value)',
    help: 'An array of what the lambda gives for each item.',
    ...taking(['array'], itemAndIndex, arrayOf, { optional: 1 }),
    lazy: higherOrder(() => (lists: Lists, change: Calls) => callEach(change, indexed(lists))),
    examples: [
      ['transform(array(1, 2), (x, i) -> x * 10 + i)', [10, 21]],
      [
        'transform(array(array(1, 2), NULL), xs -> transform(xs, x -> x + size(xs)))',
        [[3, 4], null],
      ],
    ],
  },
  {
    name: 'filter',
    signature: 'filter(array, (item[, index]) -> condition)',
    help: 'The items for which the condition is true.',
    ...taking(['array'], itemAndIndex, first, { optional: 1, isTest: true }),
    lazy: higherOrder(
      () => (lists: Lists, test: Calls) => keeping(lists, callEach(test, indexed(lists))),
    ),
    examples: [['filter(array(1, NULL, 2, 3), x -> x % 2 = 1)', [1, 3]]],
  },
  {
    name: 'exists',
    signature: 'exists(array, item -> condition)',
    help: 'Whether the condition is true for some item.',
    ...quantifier(true),
    examples: [['exists(array(1, NULL), x -> x > 1)', null]],
  },
  {
    name: 'forall',
    signature: 'forall(array, item -> condition)',
    help: 'Whether the condition is true for every item.',
    ...quantifier(false),
    examples: [['forall(array(1, NULL), x -> x > 1)', false]],
  },
  {
    name: 'aggregate',
    aliases: ['reduce'],
    signature: 'aggregate(array, start, (total, item) -> total[, total -> result])',
    help: 'Folds the items into a total, which keeps the type of the start.',
    variables: ([array, start, merge]) =>
      array && start && (merge ? [start.type] : [start.type, itemType(array.type)]),
    types: folding,
    lazy: higherOrder(() => fold),
    examples: [['aggregate(array(1, 2, 3), 0, (sum, x) -> sum + x, sum -> sum / 4)', 1.5]],
  },
  {
    name: 'zip_with',
    signature: 'zip_with(a, b, (x, y) -> value)',
    help: 'Combines two arrays item by item. The shorter one is filled with NULL.',
    ...taking(['array', 'array'], (a, b) => [itemType(a), itemType(b)], arrayOf),
    lazy: higherOrder(() => (left: Lists, right: Lists, combine: Calls) => {
      const pairs = (a: Value[], b: Value[]) =>
        Array.from({ length: Math.max(a.length, b.length) }, (_, i) => [
          a[i] ?? null,
          b[i] ?? null,
        ]);
      return callEach(
        combine,
        left.map((a, row) => a && right[row]! && pairs(a, right[row])),
      );
    }),
    examples: [['zip_with(array(1, 2), array(10), (x, y) -> x + y)', [11, null]]],
  },
  {
    name: 'array_sort',
    signature: 'array_sort(array[, (a, b) -> order])',
    help: 'The items in ascending order with NULL last, or by a lambda that is negative where a comes first.',
    variables: sorting.variables,
    types: (args) => (args.length === 1 ? takes(['array'], (array) => array) : sorting.types)(args),
    lazy(call, compile) {
      if (call.args.length === 2) return sortByLambda(call, compile);
      const [sort, evaluate] = [sortNullsLast(call), compile(call.args[0]!)];
      return (rows) => sort([evaluate(rows)], rows.length, rows.scratch);
    },
    fails: ({ args }) => args.length === 2,
    spark: ([array, lambda]) =>
      lambda
        ? `array_sort(${array}, ${lambda.replace(/-> (.*)/s, '-> CAST(sign($1) AS INT)')})`
        : `array_sort(${array})`,
    examples: [
      ['array_sort(array(2, NULL, 1))', [1, 2, null]],
      ["array_sort(array('ccc', 'a', 'bb'), (a, b) -> length(b) - length(a))", ['ccc', 'bb', 'a']],
    ],
  },
  {
    name: 'map_filter',
    signature: 'map_filter(map, (key, value) -> condition)',
    help: 'The entries for which the condition is true.',
    ...taking(['map'], partsOf, first, { isTest: true }),
    lazy: higherOrder(() => (maps: Maps, test: Calls) => keeping(maps, callEach(test, maps))),
    examples: [["map_filter(map('a', 1, 'b', 2), (k, v) -> v > 1)", { b: 2 }]],
  },
  {
    name: 'transform_keys',
    signature: 'transform_keys(map, (key, value) -> key)',
    help: 'The map with other keys.',
    ...taking(['map'], partsOf, (body, map) => mapOf(body, (map as MapType).value)),
    lazy: higherOrder(
      ({ type }) =>
        (maps: Maps, change: Calls) =>
          callEach(change, maps).map(
            (keys, row) =>
              keys &&
              checkedMap(
                keys.map((key, i) => [key, maps[row]![i]![1]]),
                type,
              ),
          ),
    ),
    fails: true,
    examples: [["transform_keys(map('a', 1), (k, v) -> upper(k) || v)", { A1: 1 }]],
  },
  {
    name: 'transform_values',
    signature: 'transform_values(map, (key, value) -> value)',
    help: 'The map with other values.',
    ...taking(['map'], partsOf, (body, map) => mapOf((map as MapType).key, body)),
    lazy: higherOrder(
      () => (maps: Maps, change: Calls) =>
        callEach(change, maps).map(
          (values, row) => values && values.map((value, i) => [maps[row]![i]![0], value]),
        ),
    ),
    examples: [["transform_values(map('a', 1), (k, v) -> v + 1)", { a: 2 }]],
  },
  {
    name: 'map_zip_with',
    signature: 'map_zip_with(a, b, (key, x, y) -> value)',
    help: 'Combines two maps key by key. A value that one lacks is NULL.',
    variables: zipping.variables,
    types(given) {
      const match = zipping.types(given);
      const withKey = (map: Expression) =>
        implicitCast(map, mapOf((match!.type as MapType).key, (map.type as MapType).value));
      return (
        match && {
          ...match,
          args: match.args.map((argument, i) => (i < 2 ? withKey(argument) : argument)),
        }
      );
    },
    lazy: higherOrder(() => zipMaps),
    examples: [
      ["map_zip_with(map('a', 1), map('a', 2, 'b', 3), (k, x, y) -> x + y)", { a: 3, b: null }],
    ],
  },
];
