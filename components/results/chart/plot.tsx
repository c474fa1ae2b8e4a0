import { Loaded } from '@/components/api/loaded.tsx';
import { IMMUTABLE, useApi } from '@/components/api/use-api.ts';
import type { ResultInfo } from '@/engine/model/api/runs.ts';
import type { Chart } from '@/engine/model/job.ts';
import { BarPlot } from './bar-plot.tsx';
import { HistogramPlot } from './histogram-plot.tsx';
import { LinePlot } from './line-plot.tsx';
import { PiePlot } from './pie-plot.tsx';
import { ScatterPlot } from './scatter-plot.tsx';
import { usePoints } from './use-points.ts';

interface Props {
  runId: string;
  result: ResultInfo;
  chart: Chart;
}

const PLOTS = {
  bar: { Draw: BarPlot, pick: 'first' },
  pie: { Draw: PiePlot, pick: 'first' },
  line: { Draw: LinePlot, pick: 'spread' },
  scatter: { Draw: ScatterPlot, pick: 'spread' },
} as const;

/** Fetches what a chart needs, and draws it. */
export function Plot(props: Props) {
  const { kind } = props.chart;
  return kind === 'histogram' ? <BinnedPlot {...props} /> : <RowPlot {...props} kind={kind} />;
}

function RowPlot({ runId, result, chart, kind }: Props & { kind: keyof typeof PLOTS }) {
  const { Draw, pick } = PLOTS[kind];
  const measure = result.columns.findIndex(({ name }) => name === chart.y[0]);
  const largest = chart.largestFirst && pick === 'first' && measure >= 0 ? measure : undefined;
  const { points, notes } = usePoints(runId, result, pick, largest);
  return (
    <Loaded from={points}>{(data) => <Draw chart={chart} data={data} notes={notes} />}</Loaded>
  );
}

function BinnedPlot({ runId, result, chart }: Props) {
  const column = result.columns.findIndex(({ name }) => name === chart.x);
  const bins = Math.min(40, Math.max(5, Math.ceil(Math.sqrt(result.rows))));
  const query = { result: result.name, column, bins };
  return (
    <Loaded from={useApi('getHistogram', { id: runId, query }, IMMUTABLE)}>
      {(histogram) => <HistogramPlot field={result.columns[column]!} histogram={histogram} />}
    </Loaded>
  );
}
