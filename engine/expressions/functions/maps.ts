import type { ListColumn, StructColumn, Value } from '../../columns/batch.ts';
import {
  arrayOf,
  isMap,
  isStruct,
  itemType,
  mapOf,
  partsOf,
  type MapType,
  type SqlType,
} from '../../model/sql-type.ts';
import { commonType, implicitCast, widerType } from '../coercion.ts';
import { valueText } from '../conversions.ts';
import type { Call, ColumnFunction, FunctionEntry, TypeRule } from '../entry.ts';
import { fail, quote } from '../failure.ts';
import { compareValues } from '../kernels/comparison.ts';
import { keyOf } from '../kernels/membership.ts';
import { rowwise, rowwiseWithNulls } from '../kernels/rowwise.ts';
import { sparkType } from '../spark-forms.ts';
import { takes, takesAlike } from '../type-rules.ts';

export type Entry = [key: Value, value: Value];

/** The entries as a map of the given type, whose keys must be present and distinct. */
export function checkedMap(entries: Entry[], type: SqlType): Entry[] {
  const seen = new Set<unknown>();
  for (const [key] of entries) {
    if (key === null) fail('The key of a map cannot be NULL.');
    if (seen.has(keyOf(key)))
      fail(`A map cannot have the key ${quote(valueText(key, (type as MapType).key))} twice.`);
    seen.add(keyOf(key));
  }
  return entries;
}

export function valueOfKey(entries: Entry[], key: Value): Value {
  return entries.find((entry) => compareValues(entry[0], key) === 0)?.[1] ?? null;
}

/** A map and a key to look for, brought to a common type of key. */
export function mapAndKey(result: (map: MapType) => SqlType): TypeRule {
  return (args) => {
    const [map, key] = takes(['map', 'any'], 'void')(args)?.args ?? [];
    const common = map && isMap(map.type) && widerType(map.type.key, key!.type);
    if (!common) return undefined;
    const type = mapOf(common, (map.type as MapType).value);
    return { args: [implicitCast(map, type), implicitCast(key!, common)], type: result(type) };
  };
}

const keysAndValues: TypeRule = (args) => {
  const types = [0, 1].map((side) => commonType(args.filter((_, i) => i % 2 === side)));
  if (args.length % 2 === 1 || !types[0] || !types[1]) return undefined;
  return {
    args: args.map((arg, i) => implicitCast(arg, types[i % 2]!)),
    type: mapOf(types[0], types[1]),
  };
};

const twoArrays: TypeRule = (given) => {
  const args = takes(['array', 'array'], 'void')(given)?.args;
  return args && { args, type: mapOf(itemType(args[0]!.type), itemType(args[1]!.type)) };
};

function mapOfPairs(array: SqlType): SqlType | undefined {
  const parts = isStruct(itemType(array)) ? partsOf(itemType(array)) : [];
  return parts.length === 2 ? mapOf(parts[0]!, parts[1]!) : undefined;
}

function zipEntries(keys: Value[], values: Value[]): Entry[] {
  if (keys.length !== values.length)
    fail(
      `A map needs a value for each key, but these are ${keys.length} keys and ${values.length} values.`,
    );
  return keys.map((key, i) => [key, values[i]!]);
}

/** The parts of an entry that makes a map, from what gives its entries. */
function making(entriesOf: (...args: never[]) => Entry[] | null, each = rowwise) {
  const local = (call: Call) =>
    each((...args) => {
      const entries = entriesOf(...args);
      return entries && checkedMap(entries, call.type);
    })(call);
  return { local, fails: true } as const;
}

const side =
  (index: number) =>
  (): ColumnFunction =>
  ([column]) => {
    const map = column as ListColumn;
    return { ...map, items: (map.items as StructColumn).fields[index]! };
  };

export const MAPS: FunctionEntry[] = [
  {
    name: 'map',
    signature: 'map(key, value, …)',
    help: 'A map of the keys to the values. A key that is NULL, or that repeats, is an error.',
    types: keysAndValues,
    ...making(
      (...args: Value[]) =>
        zipEntries(
          args.filter((_, i) => i % 2 === 0),
          args.filter((_, i) => i % 2 === 1),
        ),
      rowwiseWithNulls,
    ),
    spark: (args, { type }) => `CAST(map(${args.join(', ')}) AS ${sparkType(type)})`,
    examples: [
      ["map(1, 'a', 2, NULL)", { 1: 'a', 2: null }],
      ["map('a', INTERVAL 36 HOURS)", { a: '1 12:00:00.000000000' }],
      ["map('a', 1)['b']", null],
      ["map('a', 1, 'a', 2)", { error: 'twice' }],
    ],
  },
  {
    name: 'map_from_arrays',
    signature: 'map_from_arrays(keys, values)',
    help: 'A map from two arrays of one length.',
    types: twoArrays,
    ...making(zipEntries),
    examples: [["map_from_arrays(array('a', 'b'), array(1, 2))", { a: 1, b: 2 }]],
  },
  {
    name: 'map_from_entries',
    signature: 'map_from_entries(array)',
    help: 'A map from an array of structs, each a key and a value.',
    types: takes(['array'], mapOfPairs),
    ...making((entries: (Entry | null)[]) =>
      entries.includes(null) ? null : (entries as Entry[]),
    ),
    examples: [["map_from_entries(array(('a', 1)))", { a: 1 }]],
  },
  {
    name: 'map_concat',
    signature: 'map_concat(a, b, …)',
    help: 'The entries of all the maps.',
    types: (args) =>
      args.length === 0
        ? { args, type: mapOf('text', 'text') }
        : takesAlike(1, Infinity, (type) => (isMap(type) ? type : undefined))(args),
    ...making((...maps: Entry[][]) => maps.flat()),
    examples: [["map_concat(map('a', 1), map('b', 2.5))", { a: 1, b: 2.5 }]],
  },
  {
    name: 'map_keys',
    signature: 'map_keys(map)',
    help: 'An array of the keys.',
    types: takes(['map'], (map) => arrayOf((map as MapType).key)),
    local: side(0),
    examples: [["map_keys(map('a', 1, 'b', 2))", ['a', 'b']]],
  },
  {
    name: 'map_values',
    signature: 'map_values(map)',
    help: 'An array of the values.',
    types: takes(['map'], (map) => arrayOf((map as MapType).value)),
    local: side(1),
    examples: [["map_values(map('a', 1, 'b', 2))", [1, 2]]],
  },
  {
    name: 'map_entries',
    signature: 'map_entries(map)',
    help: 'An array of structs, each with a key and a value.',
    types: takes(['map'], (map) => arrayOf(itemType(map))),
    local:
      () =>
      ([map]) =>
        map!,
    examples: [["map_entries(map('a', 1))", [{ key: 'a', value: 1 }]]],
  },
  {
    name: 'map_contains_key',
    signature: 'map_contains_key(map, key)',
    help: 'Whether the map has the key.',
    types: mapAndKey(() => 'boolean'),
    local: rowwise((entries: Entry[], key: Value) =>
      entries.some((entry) => compareValues(entry[0], key) === 0),
    ),
    examples: [["map_contains_key(map(1, 'a'), 1.0)", true]],
  },
];
