import { expect, test } from 'vitest';
import { blockBytes, writePieces } from '../../engine/columns/codec.ts';
import { isAbove, isBelow } from '../../engine/columns/deferred.ts';
import { Rows } from '../../engine/columns/rows.ts';
import { batchOf } from '../../engine/columns/values.ts';
import { withScratch } from '../../engine/kernels/arena.ts';
import { packColumn, pushPacked } from '../../engine/operators/index.ts';
import { KeySet } from '../../engine/operators/keys/key-set.ts';
import { openPacked } from '../../engine/operators/packing/packed-column.ts';
import { forSeeds } from './tables.ts';
import { collector, rowsOf } from './task.ts';

function pack(type, values) {
  const [column] = batchOf(
    [type],
    values.map((value) => [value]),
  ).columns;
  const block = packColumn(column, (pieces) =>
    writePieces(pieces, new Uint8Array(blockBytes(pieces))),
  );
  return { rows: values.length, bytes: block.length, load: () => block };
}

function unpack(columns) {
  const sink = collector();
  pushPacked(columns, sink, { memoryBytes: 2 ** 20 }, () => {});
  return rowsOf(sink.batches);
}

const SPANS = [1, 255, 256, 65_535, 65_536, 2 ** 31 - 1, 2 ** 31, 2 ** 40];

test('columns come back side by side, whatever their ranges and wherever their blocks end', () => {
  forSeeds(40, (random) => {
    const length = random.pick([1, 7, 300, 20_000]);
    const types = ['integer', 'text', 'number', 'boolean'];
    const [least, span] = [random.pick([0, -5, 2 ** 50, -(2 ** 52)]), random.pick(SPANS)];
    const nullChance = random.pick([0, 0.1]);
    const draws = [
      () => least + random.pick([0, span, Math.floor(span / 3)]),
      () => `word ${random.below(Math.min(span, 1000))}`,
      () => random.below(100) / 2,
      () => random.chance(0.5),
    ];
    const rows = Array.from({ length }, () =>
      draws.map((draw) => (random.chance(nullChance) ? null : draw())),
    );
    const columns = types.map((type, i) => {
      const cut = random.below(length);
      const parts = [rows.slice(0, cut), rows.slice(cut)].filter((part) => part.length > 0);
      return parts.map((part) =>
        pack(
          type,
          part.map((row) => row[i]),
        ),
      );
    });
    expect(JSON.stringify(unpack(columns))).toBe(JSON.stringify(rows));
  });
});

test.each([-0, 0.5, NaN, Infinity, 1e300])('whole numbers that end in %d keep it', (last) => {
  for (const length of [20, 21]) {
    const values = [...new Array(length).fill(3), last];
    expect(unpack([[pack('number', values)]]).flat()).toEqual(values);
  }
});

test('small integers take a byte each', () => {
  const years = Array.from({ length: 1000 }, (_, i) => 1900 + (i % 200));
  expect(pack('integer', years).bytes).toBeLessThan(1100);
});

test('packed keys are found in a set, whether they are sorted, close together or scattered', () => {
  forSeeds(60, (random) => {
    const [step, noise] = [random.pick([0, 0.25, 3, 9]), random.pick([1, 100, 130, 70_000])];
    const least = random.pick([0, -40, 2 ** 40]);
    const values = Array.from({ length: random.pick([5, 300, 6000]) }, (_, i) =>
      random.chance(0.02) ? null : least + Math.floor(i * step) + random.below(noise),
    );
    const members = new Set(values.filter((value) => value > least + 20 && random.chance(0.3)));
    const [keys] = batchOf(
      ['integer'],
      [...members].map((value) => [value]),
    ).columns;
    const set = new KeySet(() => [keys], 2 ** 24);
    const columns = [openPacked(pack('integer', values).load(), () => {})];
    const found = withScratch((scratch) => [
      ...set.find(new Rows({ length: values.length, columns, selections: [] }, scratch), 0),
    ]);
    set.free();
    expect(found).toEqual(
      [...values.keys()].filter((row) => values[row] !== null && members.has(values[row])),
    );
  });
});

test('a range finds the same rows among integers that are too wide to pack', () => {
  const EDGES = [-(2n ** 63n), -(2n ** 40n), -1n, 0n, 1n, 2n ** 62n, 2n ** 63n - 1n];
  forSeeds(100, (random) => {
    const drawn = Array.from({ length: random.pick([3, 13, 4100]) }, () =>
      random.chance(0.1) ? null : random.pick(EDGES),
    );
    const values = [EDGES[1], ...drawn, 1n];
    const limit = () =>
      random.chance(0.2) ? undefined : { value: random.pick(EDGES), isOpen: random.chance(0.5) };
    const range = { low: limit(), high: limit() };
    const column = openPacked(pack('integer', values).load(), () => {});
    const found = withScratch((scratch) => {
      const passing = column.within(range, null, scratch);
      return [...(passing === 'all' ? values.keys() : passing)];
    });
    const passes = (value) => value !== null && !isBelow(value, range) && !isAbove(value, range);
    expect(found).toEqual([...values.keys()].filter((row) => passes(values[row])));
  });
});

test('zones spare the rows of clustered values that cannot pass, and lose none that can', () => {
  let skipped = 0;
  forSeeds(25, (random) => {
    const [length, step] = [random.pick([16_384, 30_001]), random.pick([0.004, 1, 40])];
    const place = random.pick([(i) => i, (i) => length - i, (i) => i % 12_000]);
    const nullChance = random.pick([0, 0.001]);
    const values = Array.from({ length }, (_, i) =>
      random.chance(nullChance) ? null : Math.floor(place(i) * step) - 70 + random.below(9),
    );
    const start = random.pick([0, 4096, 5000]);
    const some = values.slice(start, length - random.below(5000));
    const column = openPacked(pack('integer', values).load(), (rows) => (skipped += rows));
    const batch = {
      length: some.length,
      columns: [column.slice(start, start + some.length)],
      selections: [],
    };
    const drawn = () => (random.pick(values) ?? 0) + random.below(3) - 1;
    const passing = (passes) =>
      [...some.keys()].filter((row) => some[row] !== null && passes(some[row]));

    const low = drawn();
    const range = {
      low: { value: low, isOpen: true },
      high: { value: low + step * 3000, isOpen: false },
    };
    const inRange = passing((value) => !isBelow(value, range) && !isAbove(value, range));
    const members = [drawn(), drawn(), drawn()];
    const set = new KeySet(
      () =>
        batchOf(
          ['integer'],
          members.map((key) => [key]),
        ).columns,
      2 ** 24,
    );
    withScratch((scratch) => {
      const rows = new Rows(batch, scratch);
      const found = batch.columns[0].within(range, null, scratch);
      expect([...(found === 'all' ? some.keys() : found)].join()).toBe(inRange.join());
      expect(rows.mostWithin(0, range)).toBeGreaterThanOrEqual(inRange.length);
      expect([...set.find(rows, 0)]).toEqual(passing((value) => members.includes(value)));
    });
    set.free();
  });
  expect(skipped).toBeGreaterThan(200_000);
});

test.each([0, -(2n ** 63n), 2n ** 63n - 2n ** 31n])('a summary from %d on is exact', (least) => {
  for (const span of [200n, 60_000n, 2n ** 31n - 1n]) {
    const values = Array.from(
      { length: 37 },
      (_, i) => BigInt(least) + (i % 5 === 3 ? 0n : span - BigInt(i)),
    );
    const column = openPacked(pack('integer', values).load(), () => {});
    withScratch((scratch) => {
      const { ends, total } = column.summary(null, scratch);
      expect([...ends.values]).toEqual([BigInt(least), BigInt(least) + span]);
      expect(total).toBe(values.reduce((sum, value) => sum + value));
    });
  }
});
