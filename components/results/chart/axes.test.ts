import { expect, test } from 'vitest';
import { barScale } from './axes.ts';
import { timeTicks } from './time-ticks.ts';

test.each([
  [
    [3, 52, null],
    [0, 10, 20, 30, 40, 50, 60],
  ],
  [
    [-7, 12, NaN],
    [-10, -5, 0, 5, 10, 15],
  ],
  [[-40], [-40, -30, -20, -10, 0]],
  [[0], [0, 0.2]],
  [[1.7e308, -1.7e308], undefined],
])('bars of %j get the ticks %j', (values, ticks) => {
  expect(barScale(values).ticks).toEqual(ticks);
});

test.each([
  ['2021-01-01', '2025-12-31', ['2021', '2022', '2023', '2024', '2025']],
  ['2024-01-15', '2024-04-02', ['2024-02', '2024-03', '2024-04']],
  ['2024-01-15', '2024-01-16', ['2024-01-15', '2024-01-16']],
  [
    '2024-01-15T10:10Z',
    '2024-01-15T11:00Z',
    ['10:15', '10:30', '10:45', '11:00'].map((time) => `2024-01-15 ${time}`),
  ],
])('time from %s to %s gets round ticks', (from, to, labels) => {
  const { ticks, tickFormatter } = timeTicks(Date.parse(from), Date.parse(to), from.length === 10);
  expect(ticks.map(tickFormatter)).toEqual(labels);
});
