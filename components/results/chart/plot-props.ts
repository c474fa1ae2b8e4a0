import type { ResultRows } from '@/engine/model/api/results.ts';
import type { Chart } from '@/engine/model/job.ts';

export interface PlotProps {
  chart: Chart;
  data: ResultRows;
  /** Says so if `data` is not the whole result. */
  notes: string[];
}

export function measureName({ y }: Chart): string {
  return y.join(', ') || 'rows';
}

export function describeChart(chart: Chart): string {
  const what = `${measureName(chart)}${chart.x ? ` by ${chart.x}` : ''}`;
  return `${chart.kind[0]!.toUpperCase()}${chart.kind.slice(1)} chart of ${what}`;
}
