import { expect, test } from 'vitest';
import { batchOf } from '../../engine/columns/values.ts';
import { resolveCall } from '../../engine/expressions/index.ts';
import { compare, groupBy, unordered } from './reference.ts';
import { drawMemory, drawRows, forSeeds, KEY_TYPES, toBatches, valuesOf } from './tables.ts';
import { createTask, rowsOf, runStep } from './task.ts';

function referenceJoin(type, left, right, matches) {
  const isMatched = (a) => right.some((b) => matches(a, b));
  if (type === 'semi' || type === 'anti')
    return left.filter((a) => isMatched(a) === (type === 'semi'));
  const rows = left.flatMap((a) => right.filter((b) => matches(a, b)).map((b) => [...a, ...b]));
  if (type === 'left' || type === 'full') {
    for (const a of left) if (!isMatched(a)) rows.push([...a, null, null, null]);
  }
  if (type === 'right' || type === 'full') {
    for (const b of right)
      if (!left.some((a) => matches(a, b))) rows.push([null, null, null, ...b]);
  }
  return rows;
}

const LEFT_BELOW_RIGHT = resolveCall(
  '<',
  [2, 5].map((index) => ({ kind: 'column', index, type: 'integer' })),
);

test('every join agrees with nested loops, whichever side is built and spilled', () => {
  forSeeds(500, (random) => {
    const types = [random.pick(KEY_TYPES), random.pick(KEY_TYPES), 'integer'];
    const columns = types.map((type) => valuesOf(type, random));
    const keys = random.pick([[], [0], [0], [0], [1, 0]]);
    const drawSide = () => {
      const rows = drawRows(columns, random, random.pick([0, 1, 10, 40, 100]));
      return random.chance(0.3) ? groupBy(rows, keys).map(([row]) => row) : rows;
    };
    const sides = { left: drawSide(), right: drawSide() };
    const type = random.pick(['inner', 'left', 'right', 'full', 'semi', 'anti']);
    const [build, probe] = random.chance(0.5) ? ['left', 'right'] : ['right', 'left'];
    const condition = random.chance(0.4) ? LEFT_BELOW_RIGHT : undefined;
    const spec = { type, leftKeys: keys, rightKeys: keys, condition };
    const step = { kind: 'join', input: types, buildInput: types, build, side: 0, ...spec };
    const side = toBatches(types, sides[build], random);
    const task = createTask({ memoryBytes: drawMemory(random), side });
    const actual = rowsOf(runStep(step, toBatches(types, sides[probe], random), task));

    const matches = (a, b) =>
      keys.every((key) => a[key] !== null && compare(a[key], b[key]) === 0) &&
      (!condition || (a[2] !== null && b[2] !== null && a[2] < b[2]));
    expect(unordered(actual)).toEqual(
      unordered(referenceJoin(type, sides.left, sides.right, matches)),
    );
  });
});

test('a build side past the budget goes to disk', () => {
  const input = ['integer'];
  const numbers = (step) =>
    batchOf(
      input,
      Array.from({ length: 20_000 }, (_, i) => [i * step]),
    );
  const spec = { type: 'full', leftKeys: [0], rightKeys: [0] };
  const step = { kind: 'join', input, buildInput: input, build: 'right', side: 0, ...spec };
  const task = createTask({ memoryBytes: 100_000, side: [numbers(2)] });
  const rows = rowsOf(runStep(step, [numbers(1)], task));
  expect(task.spills).toBeGreaterThan(0);
  expect(rows).toHaveLength(30_000);
  expect(rows.filter(([a, b]) => a === b)).toHaveLength(10_000);
});
