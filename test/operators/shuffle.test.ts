import { expect, test } from 'vitest';
import { batchOf } from '../../engine/columns/values.ts';
import { hashPartitioner } from '../../engine/operators/index.ts';
import { groupBy, unordered } from './reference.ts';
import { drawMemory, drawRows, forSeeds, KEY_TYPES, toBatches, valuesOf } from './tables.ts';
import { collector, createTask, feed, rowsOf, shuffle } from './task.ts';

test('equal keys meet in one bucket, in order, however they are stored', () => {
  forSeeds(150, (random) => {
    const types = [random.pick(KEY_TYPES), random.pick(KEY_TYPES), 'integer'];
    const columns = types.slice(0, 2).map((type) => valuesOf(type, random));
    const rows = drawRows(columns, random).map((row, i) => [...row, i]);
    const keys = random.pick([[0], [1, 0]]);
    const batches = toBatches(types, rows, random);
    const task = createTask({ memoryBytes: drawMemory(random) });
    const buckets = shuffle([batches.slice(0, 2), batches.slice(2)], keys, 7, task).map(rowsOf);

    expect(unordered(buckets.flat())).toEqual(unordered(rows));
    expect(buckets.flatMap((bucket) => groupBy(bucket, keys))).toHaveLength(
      groupBy(rows, keys).length,
    );
    for (const bucket of buckets) expect(bucket).toEqual(bucket.toSorted((a, b) => a[2] - b[2]));
  });
});

test('keys in a row spread evenly', () => {
  const rows = Array.from({ length: 16_000 }, (_, i) => [i * 1024]);
  for (const bucket of shuffle([[batchOf(['integer'], rows)]], [0], 16)) {
    expect(Math.abs(rowsOf(bucket).length - 1000)).toBeLessThan(150);
  }
});

test('heavy keys are reported with their rows', () => {
  const rows = Array.from({ length: 10_000 }, (_, i) => [i % 2 ? 'hot' : i % 10 ? `${i}` : null]);
  const partitioner = hashPartitioner([0], [collector(), collector()], createTask());
  feed(partitioner, [batchOf(['text'], rows)]);
  expect(partitioner.heavyKeys()).toEqual([
    { key: ['hot'], rows: 5000 },
    { key: [null], rows: 1000 },
  ]);
});
