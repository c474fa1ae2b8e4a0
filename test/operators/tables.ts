// Seeded tables full of awkward values, stored in every way that a batch may store them.
import { dictionaryOf } from '../../engine/columns/dictionary.ts';
import { sliceBatch } from '../../engine/columns/select.ts';
import { batchOf } from '../../engine/columns/values.ts';
import { arrayOf, decimalOf, structOf } from '../../engine/model/sql-type.ts';

export function seeded(seed: number) {
  let state = Math.imul(seed + 1, 0x9e3779b9);
  const fraction = () => {
    state = (state + 0x6d2b79f5) | 0;
    const mixed = Math.imul(state ^ (state >>> 16), 0x45d9f3b);
    return (Math.imul(mixed ^ (mixed >>> 15), 0x2c1b3c6d) >>> 0) / 2 ** 32;
  };
  const below = (bound: number) => Math.floor(fraction() * bound);
  return {
    fraction,
    below,
    chance: (probability: number) => fraction() < probability,
    pick: <Item>(items: readonly Item[]) => items[below(items.length)],
  };
}

const AWKWARD = {
  integer: [0, -1, 2 ** 30, -(2 ** 30) - 1, 2 ** 31, -(2 ** 31), 2 ** 53 - 1, 1 - 2 ** 53].concat([
    2n ** 53n + 1n,
    2n ** 53n + 2n,
    -(2n ** 54n) - 1n,
  ]),
  number: [0, -0, NaN, Infinity, -Infinity, 1e308, -1e308, 5e-324, 1e100, 1e-100, 0.1, 2 ** 40],
  text: ['', '\0', 'a', 'a\0', 'abc', 'abc\0', 'abcd', 'é', '\uffff', '😀', 'a long shared prefix'],
  boolean: [true, false],
  timestamp: [0, -1, 1.7e15, 2n ** 63n - 1n, -(2n ** 63n)],
  date: [0, -1, 2 ** 31 - 1, -(2 ** 31)],
  decimal: [0, -1, 2n ** 63n, 2n ** 64n, -(2n ** 64n) - 1n, 10n ** 38n - 1n],
};

const ORDINARY = {
  integer: (n) => n - 3,
  number: (n) => (n - 3) * 1.1,
  text: (n) => `key ${n}`,
  boolean: (n) => n % 2 === 0,
  timestamp: (n) => 1.7e15 + n * 1e6,
  date: (n) => 19_000 + n,
  decimal: (n) => n - 3,
};

export const KEY_TYPES = [
  ...['integer', 'number', 'text', 'boolean', 'timestamp', 'date'],
  decimalOf(38, 2),
  structOf([
    { name: 'a', type: 'text' },
    { name: 'b', type: arrayOf('date') },
  ]),
  arrayOf(arrayOf('integer')),
  arrayOf('integer'),
  arrayOf('text'),
  arrayOf('number'),
];

/** Draws one column's values. Columns differ in how many are distinct, missing or awkward. */
export function valuesOf(type, random, { awkward = random.pick([0, 0, 0.05, 0.7]) } = {}) {
  const distinct = random.pick([2, 10, 300, 1e7]);
  const missing = random.pick([0, 0, 0.2, 0.9]);
  const item = type.item && valuesOf(type.item, random);
  const fields = type.fields?.map((field) => valuesOf(field.type, random));
  const word = type.kind ?? type;
  return () => {
    if (random.chance(missing)) return null;
    if (fields) return fields.map((draw) => draw());
    if (item) return Array.from({ length: random.below(3) }, item);
    return random.chance(awkward)
      ? random.pick(AWKWARD[word])
      : ORDINARY[word](random.below(distinct));
  };
}

export function drawRows(columns, random, count = random.pick([0, 1, 7, 60, 400])) {
  return Array.from({ length: count }, () => columns.map((draw) => draw()));
}

function restore(column, type, values, random) {
  if (column.kind === 'double' && column.nulls && random.chance(0.5)) {
    column = { ...column, values: column.values.map((v, i) => (column.nulls[i] ? NaN : v)) };
  }
  if (column.kind === 'long' && column.nulls && random.chance(0.5)) {
    column = {
      ...column,
      values: column.values.map((v, i) => (column.nulls[i] ? -(2n ** 63n) : v)),
    };
  }
  if (type !== 'text' || random.chance(0.5)) return column;
  const dictionary = dictionaryOf(values.map((value) => value ?? 'unused'));
  return { ...column, dictionary, codes: Int32Array.from(values.keys()) };
}

/** The rows as slices of chunks, some with garbage under missing values or a dictionary entry per row. */
export function toBatches(types, rows, random) {
  const batches = [];
  for (let start = 0; start < rows.length;) {
    const part = rows.slice(start, (start += 1 + random.below(rows.length)));
    const columns = batchOf(types, part).columns.map((column, i) =>
      restore(
        column,
        types[i],
        part.map((row) => row[i]),
        random,
      ),
    );
    const chunk = { length: part.length, columns };
    const cut = random.below(part.length);
    batches.push(sliceBatch(chunk, 0, cut), sliceBatch(chunk, cut, part.length));
  }
  return batches;
}

export function drawSortKeys(columns, random) {
  return columns.map((column) => ({
    column,
    descending: random.chance(0.5),
    nullsFirst: random.chance(0.5),
  }));
}

/** Budgets from one that spills at every batch to one that never does. */
export const drawMemory = (random) => random.pick([1000, 20_000, 2 ** 30]);

/** Runs a check once per seed, and names the seed that fails. */
export function forSeeds(count: number, check) {
  for (let seed = 0; seed < count; seed++) {
    try {
      check(seeded(seed));
    } catch (error) {
      error.message = `Seed ${seed}: ${error.message}`;
      throw error;
    }
  }
}
