import { expect, test } from 'vitest';
import { batchOf } from '../../engine/columns/values.ts';
import {
  ANY,
  drawCall,
  drawTable,
  expectResult,
  FLAG,
  INTEGER,
  KEY,
  NUMBER,
  OTHER_KEY,
  X,
  Y,
} from './calls.ts';
import { aggregate, byKeys, groupBy, unordered } from './reference.ts';
import { drawMemory, drawRows, drawSortKeys, forSeeds, toBatches } from './tables.ts';
import { createTask, rowsOf, runStep } from './task.ts';

const RANKINGS = ['row_number', 'rank', 'dense_rank'];

function drawFrame({ orderBy }, random) {
  if (random.chance(0.4)) {
    const offsets = orderBy[0]?.column === INTEGER ? [null, 0, -30, -2, 1, 2 ** 60] : [null, 0];
    return { unit: 'range', start: random.pick(offsets), end: random.pick(offsets) };
  }
  const bound = () => (random.chance(0.3) ? null : random.below(11) - 5);
  return { unit: 'rows', start: bound(), end: bound() };
}

function drawWindowCall(step, random) {
  const frame = drawFrame(step, random);
  if (random.chance(0.5))
    return { kind: 'aggregate', call: drawCall(step.input, random, true), frame };
  const pick = {
    kind: 'pick',
    frame,
    nth: random.pick([1, 2, -1, -3]),
    only: random.pick([undefined, FLAG]),
  };
  const offset = random.below(7) - 3;
  return random.pick([
    ...RANKINGS.map((kind) => ({ kind })),
    { kind: 'ntile', tiles: 1 + random.below(9) },
    { kind: 'shift', column: ANY, offset },
    { kind: 'shift', column: X, offset, fallback: Y },
    { ...pick, column: ANY },
    { ...pick, column: X, fallback: Y },
  ]);
}

function frameRows({ unit, start, end }, rows, at, order) {
  const key = rows[at][INTEGER];
  /** Below 0 if the row lies before the bound at `offset`, and above it if after. */
  const side = (row, i, offset) => {
    if (unit === 'rows') return i - at - offset;
    if (offset === 0 || key === null) return order(row, rows[at]);
    const isAscending = order(row.with(INTEGER, 0), row.with(INTEGER, 1)) < 0;
    return order(row, rows[at].with(INTEGER, BigInt(key) + BigInt(isAscending ? offset : -offset)));
  };
  return rows.filter(
    (row, i) =>
      (start === null || side(row, i, start) >= 0) && (end === null || side(row, i, end) <= 0),
  );
}

function referenceValue(call, rows, at, order, types) {
  const ahead = () => rows.filter((row) => order(row, rows[at]) < 0);
  switch (call.kind) {
    case 'row_number':
      return at + 1;
    case 'rank':
      return ahead().length + 1;
    case 'dense_rank':
      return ahead().filter((row, i) => i === 0 || order(row, rows[i - 1]) !== 0).length + 1;
    case 'ntile':
      return rows.map((_, i) => (i % call.tiles) + 1).sort((a, b) => a - b)[at];
    case 'shift':
      return (rows[at + call.offset] ?? { [call.column]: rows[at][call.fallback] ?? null })[
        call.column
      ];
    case 'pick': {
      const counted = frameRows(call.frame, rows, at, order).filter(
        (row) => row[call.only] ?? call.only === undefined,
      );
      const picked = counted.at(call.nth > 0 ? call.nth - 1 : call.nth);
      return picked ? picked[call.column] : (rows[at][call.fallback] ?? null);
    }
    case 'aggregate':
      return aggregate(call.call, frameRows(call.frame, rows, at, order), types);
  }
}

/** Rows end with their position. */
function drawWindow(random, count) {
  const { types, columns } = drawTable(random);
  const rows = drawRows(columns, random, count).map((row, i) => [...row, i]);
  const input = [...types, 'integer'];
  const orderBy = drawSortKeys(random.pick([[], [OTHER_KEY], [NUMBER, ANY], [INTEGER]]), random);
  const step = { kind: 'window', input, partitionBy: random.pick([[], [KEY], [KEY]]), orderBy };
  const task = createTask({ memoryBytes: drawMemory(random) });
  return { step, rows, task, batches: toBatches(input, rows, random) };
}

test('every window call agrees with the reference', () => {
  forSeeds(400, (random) => {
    const { step, rows, task, batches } = drawWindow(random, random.pick([0, 1, 12, 45]));
    const calls = [drawWindowCall(step, random), drawWindowCall(step, random)];
    const width = step.input.length;
    const actual = rowsOf(runStep({ ...step, calls }, batches, task));
    expect(unordered(actual.map((row) => row.slice(0, width)))).toEqual(unordered(rows));

    actual.sort((a, b) => a[width - 1] - b[width - 1]);
    const order = byKeys(step.orderBy);
    for (const partition of groupBy(rows, step.partitionBy)) {
      partition.sort(order).forEach((row, at) =>
        calls.forEach((call, i) => {
          const expected = referenceValue(call, partition, at, order, step.input);
          expectResult(call.call, actual[row.at(-1)][width + i], expected);
        }),
      );
    }
  });
});

test('top ranks lose no row that is within them', () => {
  forSeeds(200, (random) => {
    const { step, task, batches } = drawWindow(random);
    const whole = { ...step, calls: [{ kind: random.pick(RANKINGS) }] };
    const top = { ...whole, topRanks: random.pick([1, 2, 7, 200]) };
    const within = (output) =>
      unordered(rowsOf(output).filter((row) => row.at(-1) <= top.topRanks));
    const limited = [batches.slice(0, 2), batches.slice(2)].flatMap((part) =>
      runStep({ ...top, kind: 'window-limit' }, part, task),
    );
    expect(within(runStep(top, limited, task))).toEqual(within(runStep(whole, batches)));
  });
});

test('only the top ranks reach the shuffle', () => {
  const input = ['integer', 'number'];
  const rows = Array.from({ length: 1000 }, (_, i) => [i % 2, i]);
  const orderBy = [{ column: 1, descending: true, nullsFirst: false }];
  const spec = { input, partitionBy: [0], orderBy, calls: [{ kind: 'rank' }], topRanks: 2 };
  const kept = runStep({ kind: 'window-limit', ...spec }, [batchOf(input, rows)]);
  expect(rowsOf(kept)).toEqual(rows.slice(-4));
});

test('partitions past the budget go through disk, and give what they give in memory', () => {
  const input = ['integer', 'integer', 'number', 'text', 'boolean'];
  // Partition 0 spans several blocks, and so do the peers that have 500 as their second value.
  const rows = Array.from({ length: 30_000 }, (_, i) => [
    i % 10 === 0 ? i % 70 : 0,
    i % 3 ? 500 : (i * 7919) % 1009,
    i % 13 ? ((i * 31) % 997) / 4 : null,
    `t${i % 4999}`,
    i % 3 === 0 && i % 7 === 0,
  ]);
  const batches = [0, 1, 2, 3].map((i) => batchOf(input, rows.slice(i * 7500, (i + 1) * 7500)));
  const over = (name, column, unit, start, end) => ({
    kind: 'aggregate',
    call: { name, args: [column], distinct: false, type: input[column] },
    frame: { unit, start, end },
  });
  const calls = [
    ...RANKINGS.map((kind) => ({ kind })),
    { kind: 'ntile', tiles: 7 },
    { kind: 'shift', column: 3, offset: -1 },
    { kind: 'shift', column: 1, offset: 9000, fallback: 0 },
    over('sum', 2, 'range', null, 0),
    over('count', 2, 'range', 0, 0),
    over('avg', 2, 'rows', -17_000, 3),
    over('min', 3, 'rows', 2, null),
    over('sum', 2, 'range', -400, 7),
    { kind: 'pick', column: 3, nth: 9000, frame: { unit: 'range', start: -300, end: null } },
    {
      kind: 'pick',
      column: 1,
      nth: -2,
      frame: { unit: 'rows', start: null, end: -1 },
      only: 4,
      fallback: 0,
    },
    over('percentile', 2, 'rows', null, null),
  ];
  const orderBy = [{ column: 1, descending: true, nullsFirst: false }];
  const lines = (output) => rowsOf(output).map(String).sort().join('\n');
  for (const partitionBy of [[], [0]]) {
    const step = { kind: 'window', input, partitionBy, orderBy, calls };
    const task = createTask({ memoryBytes: 400_000 });
    expect(lines(runStep(step, batches, task)) === lines(runStep(step, batches))).toBe(true);
    expect(task.spills).toBeGreaterThan(0);
  }
});

test('a running median goes through many rows', () => {
  const rows = Array.from({ length: 100_000 }, (_, i) => [i]);
  const call = { name: 'percentile', args: [0], distinct: false, type: 'number' };
  const calls = [{ kind: 'aggregate', call, frame: { unit: 'rows', start: null, end: 0 } }];
  const step = { kind: 'window', input: ['number'], partitionBy: [], orderBy: [], calls };
  const output = rowsOf(runStep(step, [batchOf(step.input, rows)]));
  expect(output.filter(([i, median]) => median === i / 2)).toHaveLength(rows.length);
});
