import fc from 'fast-check';
import { expect, it } from 'vitest';
import { baseAt, placeAt, ROW_HEIGHT, WINDOW_ROWS } from './row-window.ts';

const extentOf = (rows) => ({ rows, maxScroll: Math.min(rows, WINDOW_ROWS) * ROW_HEIGHT - 400 });

it('reaches the first and the last of ten million rows with the scrollbar', () => {
  const extent = extentOf(10_000_000);
  expect(baseAt(0, extent)).toBe(0);
  expect(baseAt(extent.maxScroll / 2, extent)).toBe(4_950_000);
  expect(baseAt(extent.maxScroll, extent) + WINDOW_ROWS).toBe(10_000_000);
});

it('puts any row at the top, from a position that the scroller has', () => {
  const rowOfResult = fc
    .integer({ min: 100, max: 1e9 })
    .chain((rows) => fc.tuple(fc.constant(rows), fc.nat(rows - 20)));
  fc.assert(
    fc.property(rowOfResult, ([rows, row]) => {
      const extent = extentOf(rows);
      const { base, scrollTop } = placeAt(row * ROW_HEIGHT, extent);
      expect(base + scrollTop / ROW_HEIGHT).toBe(row);
      expect(scrollTop).toBeGreaterThanOrEqual(0);
      expect(scrollTop).toBeLessThanOrEqual(extent.maxScroll);
    }),
    { seed: 1, numRuns: 1000 },
  );
});
