import { MOST_SERIES } from '@/engine/model/job.ts';

export const SERIES_COLORS = MOST_SERIES;

/** For the series or slice that stands for all the rest. */
export const OTHER_COLOR = 'var(--color-series-other)';

const GOLDEN_ANGLE = 137.508;

/** The CSS colour of a stage, by its id, or of a chart's nth series. It follows the theme. */
export function seriesColor(index: number): string {
  return `var(--color-series-${(index % SERIES_COLORS) + 1})`;
}

/** As `seriesColor`, but none repeats: past the palette, hues are spread around the wheel. */
export function uniqueColor(index: number): string {
  if (index < SERIES_COLORS) return seriesColor(index);
  return `oklch(${55 + 6 * (index % 3)}% 0.13 ${((index * GOLDEN_ANGLE) % 360).toFixed(1)})`;
}
