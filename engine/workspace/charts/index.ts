// A chart's marks, worked out by queries over the whole of a result. Whatever is merged or left out
// to draw it is said in its notes. Start at `Plotting`, which the kinds of chart share.
import type { ChartData } from '../../model/api/results.ts';
import { StagelightError } from '../../model/errors.ts';
import type { Chart } from '../../model/job.ts';
import { boxes, rankedGroups, slices } from './groups.ts';
import { lines } from './lines.ts';
import { Plotting, type ChartedResult, type Group } from './plotting.ts';
import { points } from './points.ts';

const MARKS = {
  bar: rankedGroups,
  heatmap: rankedGroups,
  pie: slices,
  box: boxes,
  line: lines,
  scatter: points,
} satisfies Record<string, (plotting: Plotting) => Promise<Group[]>>;

export async function chartData(chart: Chart, result: ChartedResult): Promise<ChartData> {
  if (chart.kind === 'histogram') {
    throw new StagelightError('invalid-request', 'A histogram has a route of its own.');
  }
  const plotting = new Plotting(chart, result);
  await plotting.chooseSeries();
  const groups = await MARKS[chart.kind](plotting);
  const { aggregate, choices, notes } = plotting;
  const series = plotting.series.map(({ label, other }) => ({ label, other }));
  return { aggregate, series, choices, groups, notes };
}
