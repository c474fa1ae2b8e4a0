import { expect, test } from 'vitest';
import { mergeRange, sortedRunWriter } from '../../engine/operators/index.ts';
import { byKeys, spell } from './reference.ts';
import {
  drawMemory,
  drawRows,
  drawSortKeys,
  forSeeds,
  KEY_TYPES,
  toBatches,
  valuesOf,
} from './tables.ts';
import { collector, createTask, feed, rowsOf, runStep, store } from './task.ts';

/** Rows end with their position, which shows whether ties kept their order. */
function drawSort(random, count = random.pick([0, 1, 30, 300, 3000])) {
  const keyTypes = Array.from({ length: 1 + random.below(3) }, () => random.pick(KEY_TYPES));
  const columns = keyTypes.map((type) => valuesOf(type, random));
  const rows = drawRows(columns, random, count).map((row, i) => [...row, i]);
  const keys = drawSortKeys([...keyTypes.keys()].reverse(), random);
  const batches = toBatches([...keyTypes, 'integer'], rows, random);
  return {
    step: { kind: 'sort', input: [...keyTypes, 'integer'], keys },
    batches,
    sorted: rows.sort(byKeys(keys)).map(spell),
  };
}

function writeRun(step, batches) {
  const [blocks, index] = [collector(), collector()];
  feed(sortedRunWriter(step.keys, blocks, index), runStep(step, batches));
  return { blocks: blocks.batches.map(store), index: index.batches.map(store) };
}

function mergeRanges(runs, keys, ranges) {
  return Array.from({ length: ranges }, (_, range) => {
    const output = collector();
    mergeRange(runs, keys, range, ranges, output);
    return rowsOf(output.batches).map(spell);
  });
}

test('sorting is stable, with or without a limit and spilling', () => {
  forSeeds(200, (random) => {
    const { step, batches, sorted } = drawSort(random);
    const limit = random.pick([undefined, undefined, 0, 5, 700]);
    const task = createTask({ memoryBytes: drawMemory(random) });
    const actual = rowsOf(runStep({ ...step, limit }, batches, task));
    expect(actual.map(spell)).toEqual(sorted.slice(0, limit));
  });
});

test('the ranges of merged runs are the sorted rows, with ties in run order', () => {
  forSeeds(40, (random) => {
    const { step, batches, sorted } = drawSort(random, random.chance(0.1) ? 25_000 : undefined);
    const runs = batches.map((batch) => writeRun(step, [batch]));
    expect(mergeRanges(runs, step.keys, random.pick([1, 3, 20])).flat()).toEqual(sorted);
  });
});

test('ranges share out a key that fills every run', () => {
  const step = { kind: 'sort', keys: [{ column: 0, descending: false, nullsFirst: true }] };
  const column = { kind: 'double', values: new Float64Array(16_384), nulls: null };
  const run = writeRun(step, [{ length: 16_384, columns: [column] }]);
  const sizes = mergeRanges([run, run], step.keys, 4).map((rows) => rows.length);
  expect(sizes).toEqual([8192, 8192, 8192, 8192]);
});

test('a limit counts across batches', () => {
  forSeeds(20, (random) => {
    const rows = Array.from({ length: 20 }, (_, i) => [i]);
    const [count, offset] = [random.pick([null, 0, 7, 50]), random.below(25)];
    const actual = runStep({ kind: 'limit', count, offset }, toBatches(['integer'], rows, random));
    expect(rowsOf(actual)).toEqual(rows.slice(offset, offset + (count ?? Infinity)));
  });
});
