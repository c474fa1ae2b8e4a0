import type { Field } from '@/engine/model/data-type.ts';
import type { Chart } from '@/engine/model/job.ts';
import type { Plotted } from './chart-data.ts';

export interface PlotProps extends Plotted {
  chart: Chart;
  x: Field;
}

export const KIND_NAMES: Record<Chart['kind'], string> = {
  bar: 'Bar',
  line: 'Line',
  scatter: 'Scatter',
  pie: 'Pie',
  histogram: 'Histogram',
  heatmap: 'Heat map',
  box: 'Box',
};

export function measureName({ y }: Chart): string {
  return y.join(', ') || 'rows';
}

export const labelTitle = (chart: Chart) => chart.xLabel ?? chart.x;
export const valueTitle = (chart: Chart) => chart.yLabel ?? measureName(chart);

export function describeChart(chart: Chart): string {
  const { kind, x } = chart;
  if (kind === 'histogram') return `Histogram of ${x}`;
  const noun = kind === 'heatmap' ? '' : kind === 'box' ? ' plot' : ' chart';
  return `${KIND_NAMES[kind]}${noun} of ${measureName(chart)}${x ? ` by ${x}` : ''}`;
}

/** What a plot's `Figure` takes from its chart. */
export function figureOf({ chart, notes }: Pick<PlotProps, 'chart' | 'notes'>) {
  return { label: describeChart(chart), title: chart.title, notes };
}
