export const SERIES_COLORS = 8;

/** The CSS colour of a stage, by its id, or of a chart's nth series. It follows the theme. */
export function seriesColor(index: number): string {
  return `var(--color-series-${(index % SERIES_COLORS) + 1})`;
}
