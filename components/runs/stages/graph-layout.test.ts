import { expect, it } from 'vitest';
import { layOutStages } from './graph-layout.ts';

it.each([
  ['a chain', [[], [0], [1]], 326],
  ['a join', [[], [], [0, 1], [2]], 326],
  ['two unconnected parts', [[], [], [1], [2]], 156],
])('fits %s into the side column', (_, inputs, lastWidth) => {
  const { width, boxes } = layOutStages(inputs.map((inputs, id) => ({ id, lines: 2, inputs })));
  expect(width).toBe(326);
  expect(boxes.get(inputs.length - 1).width).toBe(lastWidth);
});
