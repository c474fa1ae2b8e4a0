import { formatCount } from '../../model/figures.ts';
import type { Group, Plotting } from './plotting.ts';

/** More marks than this make an SVG chart slow, and tell no more. */
const MOST_POINTS = 2000;

/** A scatter chart's rows, evenly spread over the result. */
export async function points(plotting: Plotting): Promise<Group[]> {
  const { chart, result, series } = plotting;
  const step = Math.max(1, (result.rows - 1) / (MOST_POINTS - 1));
  if (step > 1) {
    plotting.notes.push(
      `Drawn from ${formatCount(MOST_POINTS)} of ${formatCount(result.rows)} rows, evenly spread.`,
    );
  }
  const x = plotting.indexOf(chart.x);
  const measures = chart.y.map((name) => plotting.indexOf(name));
  const by = chart.series === undefined ? undefined : plotting.indexOf(chart.series);
  return (await result.pick(MOST_POINTS, step)).map((row) => {
    const values = measures.map((column) =>
      row[column] !== null && Number.isFinite(Number(row[column])) ? Number(row[column]) : null,
    );
    if (by === undefined) return { x: row[x] ?? null, values };
    const own = series.findIndex(({ cell, other }) => other ?? cell === row[by]);
    return { x: row[x] ?? null, values: series.map((_, i) => (i === own ? values[0]! : null)) };
  });
}
