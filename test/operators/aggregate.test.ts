import { describe, expect, test } from 'vitest';
import { splitBatch } from '../../engine/columns/select.ts';
import { batchOf, columnValues } from '../../engine/columns/values.ts';
import { decimalOf } from '../../engine/model/sql-type.ts';
import { Collect } from '../../engine/operators/aggregate/collect.ts';
import { drawCall, drawTable, expectResult, KEY, NUMBER, OTHER_KEY } from './calls.ts';
import { aggregate, groupBy, spell, unordered } from './reference.ts';
import { drawMemory, drawRows, forSeeds, seeded, toBatches } from './tables.ts';
import { createTask, rowsOf, runStep, shuffle } from './task.ts';

function runShuffled(step, partitions, task, combines = () => true) {
  const partials = partitions.map((batches) =>
    runStep({ ...step, phase: 'partial', combine: combines() }, batches, task),
  );
  const buckets = shuffle(partials, [...step.keys.keys()], step.keys.length > 0 ? 3 : 1, task);
  return buckets.flatMap((batches) => rowsOf(runStep({ ...step, phase: 'final' }, batches, task)));
}

const stepOf = (input, keys, calls) => ({
  kind: 'aggregate',
  phase: 'complete',
  input,
  keys,
  calls,
});

function aggregateOf(name, type, values, task) {
  const step = stepOf([type], [], [{ name, args: [0], type }]);
  const batches = values.map((value) => batchOf([type], [[value]]));
  return rowsOf(runStep(step, batches, task))[0][0];
}

test('every aggregate agrees with the reference, however rows are divided and spilled', () => {
  forSeeds(300, (random) => {
    const { types, columns } = drawTable(random);
    const rows = drawRows(columns, random);
    const keys = random.pick([[], [KEY], [KEY], [OTHER_KEY, KEY]]);
    const calls = Array.from({ length: random.below(4) + +!keys.length }, () =>
      drawCall(types, random),
    );
    const step = stepOf(types, keys, calls);
    const batches = toBatches(types, rows, random);
    const task = createTask({ memoryBytes: drawMemory(random) });
    const partitions = [batches.slice(0, 3), [], batches.slice(3)];
    const actual = random.chance(0.3)
      ? rowsOf(runStep(step, batches, task))
      : runShuffled(step, partitions, task, () => random.chance(0.7));

    const groups = keys.length > 0 ? groupBy(rows, keys) : [rows];
    const results = new Map(actual.map((row) => [spell(row.slice(0, keys.length)), row]));
    expect(actual).toHaveLength(groups.length);
    for (const group of groups) {
      const result = results.get(spell(keys.map((key) => group[0][key]))).slice(keys.length);
      calls.forEach((call, i) => expectResult(call, result[i], aggregate(call, group, types)));
    }
  });
});

test('percentiles of the same values keep them once, and agree with the reference', () => {
  forSeeds(30, (random) => {
    const { types, columns } = drawTable(random);
    const rows = drawRows(columns, random);
    const calls = [0.25, 0.5, 0.75, 1].map((fraction) => ({
      name: random.pick(['percentile', 'percentile_approx']),
      args: [NUMBER],
      distinct: false,
      fraction,
    }));
    const step = stepOf(types, [KEY], calls);
    const batches = toBatches(types, rows, random);
    const task = createTask({ memoryBytes: drawMemory(random) });
    const states = runStep({ ...step, phase: 'partial', combine: true }, batches);
    // The key, the values, and the padding that tells states from rows.
    for (const { columns } of states) expect(columns.length).toBeLessThanOrEqual(3);

    const actual = runShuffled(step, [batches.slice(0, 2), batches.slice(2)], task);
    const results = new Map(actual.map(([key, ...values]) => [spell([key]), values]));
    for (const group of groupBy(rows, [KEY])) {
      const values = results.get(spell([group[0][KEY]]));
      calls.forEach((call, i) => expectResult(call, values[i], aggregate(call, group, types)));
    }
  });
});

test('where batches end has no say in how a variance is combined', () => {
  const keys = Float64Array.from({ length: 100_000 }, (_, i) => (i < 2000 ? i % 10 : i));
  const columns = [keys, keys].map((values) => ({ kind: 'double', values, nulls: null }));
  const step = stepOf(['number', 'number'], [0], [{ name: 'var_pop', args: [1] }]);
  const combinedRows = [1000, 7777, 100_000].map((rows) => {
    const batches = [...splitBatch({ length: keys.length, columns }, rows)];
    return runStep({ ...step, phase: 'partial', combine: true }, batches)[0].length;
  });
  expect(combinedRows).toEqual([63_546, 63_546, 63_546]);
});

describe('sums', () => {
  test.each([
    [[1e100, 1, 1e-100, -1e100, -1], 1e-100],
    [[0.1, 0.2, 0.3], 0.6],
    [[1e308, 1e308, -1e308], 1e308],
    [[1e308, 1e308], Infinity],
    [[2 ** 53, 1, 2 ** -80], 2 ** 53 + 2],
    [[1, Infinity, -1e308], Infinity],
    [[Infinity, 1, -Infinity], NaN],
  ])('of %j round once, to %d', (values, total) => {
    expect(aggregateOf('sum', 'number', values)).toBe(total);
    expect(aggregateOf('sum', 'number', values.toReversed())).toBe(total);
  });

  test('of integers are exact up to 64 bits, and fail past them', () => {
    const most = 2n ** 63n - 1n;
    expect(aggregateOf('sum', 'integer', [2 ** 53 - 1, 1, 1])).toBe(2n ** 53n + 1n);
    expect(aggregateOf('sum', 'integer', [most, 1, -1])).toBe(most);
    expect(() => aggregateOf('sum', 'integer', [most, 1])).toThrow(/overflow/);
  });
});

test('sums and means of decimals are exact in 128 bits, however rows are divided', () => {
  forSeeds(60, (random) => {
    const precision = random.pick([8, 18, 25, 34]);
    const digits = () =>
      BigInt(Array.from({ length: random.pick([1, precision]) }, () => random.below(10)).join(''));
    const rows = Array.from({ length: 60 }, (_, i) => [
      i % 3,
      random.chance(0.5) ? digits() : -digits(),
    ]);
    const input = ['integer', decimalOf(precision, 2)];
    const calls = [
      { name: 'sum', args: [1], type: decimalOf(Math.min(precision + 10, 38), 2) },
      { name: 'avg', args: [1], type: decimalOf(precision + 4, 6) },
    ];
    const partitions = [rows.slice(0, 25), rows.slice(25)].map((some) =>
      toBatches(input, some, random),
    );
    const task = createTask({ memoryBytes: drawMemory(random) });
    const expected = groupBy(rows, [0]).map((group) => {
      const sum = group.reduce((total, row) => total + row[1], 0n);
      // Four more places, over the group's 20 rows.
      return [group[0][0], sum, sum * 500n];
    });
    expect(unordered(runShuffled(stepOf(input, [0], calls), partitions, task))).toEqual(
      unordered(expected),
    );
  });
});

test('a list with a limit holds on to few of its rows', () => {
  const rows = Array.from({ length: 200_000 }, (_, i) => [i % 2, (i * 7919) % 200_000]);
  const lists = new Collect(['integer'], [{ column: 0, descending: true }], undefined, 3);
  lists.reserve(2);
  for (const { columns } of splitBatch(batchOf(['date', 'integer'], rows), 5000)) {
    lists.add(columns[0].values, [columns[1]]);
    expect(lists.bytes).toBeLessThan(500_000);
  }
  expect(columnValues(lists.results(2))).toEqual([
    [199_998, 199_996, 199_994],
    [199_999, 199_997, 199_995],
  ]);
});

test('variance survives a large mean, and is NaN with an infinity', () => {
  expect(aggregateOf('var_samp', 'number', [1e12 + 1, 1e12 + 2, 1e12 + 3])).toBe(1);
  expect(aggregateOf('var_pop', 'number', [1, Infinity])).toBeNaN();
});

describe('on many rows', () => {
  const types = ['integer', 'text', 'number'];
  const random = seeded(1);
  const rows = Array.from({ length: 80_000 }, (_, i) => [
    i,
    `k${random.below(9000)}`,
    random.fraction(),
  ]);
  const batches = [batchOf(types, rows)];
  const calls = ['sum', 'stddev_samp', 'percentile'].map((name) => ({
    name,
    args: [2],
    fraction: 0.5,
  }));

  test.each([[[]], [[1]], [[0, 1]]])('spilling changes no bit with the keys %j', (keys) => {
    const step = stepOf(types, keys, [...calls, { name: 'count', args: [0], distinct: true }]);
    const small = createTask({ memoryBytes: 400_000 });
    const spilled = runShuffled(step, [batches], small);
    expect(small.spills).toBeGreaterThan(0);
    expect(unordered(spilled)).toEqual(unordered(runShuffled(step, [batches], createTask())));
  });

  test('a combiner stops when it does not shrink the rows', () => {
    const task = createTask();
    const partial = (key) => ({ ...stepOf(types, [key], calls), phase: 'partial', combine: true });
    runStep(partial(1), batches, task);
    const passed = runStep(partial(0), batches, task);
    expect(task.combined.map(({ rowsOut }) => rowsOut)).toEqual([
      groupBy(rows, [1]).length,
      80_000,
    ]);
    expect(passed.at(-1).columns).toHaveLength(2);
  });
});
