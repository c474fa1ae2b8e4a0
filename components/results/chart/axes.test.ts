import { expect, test } from 'vitest';
import { barScale } from './axes.ts';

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
