import { memo } from 'react';
import { Loaded } from '@/components/api/loaded.tsx';
import { IMMUTABLE, useApi } from '@/components/api/use-api.ts';
import type { ResultInfo } from '@/engine/model/api/runs.ts';
import type { Chart } from '@/engine/model/job.ts';
import { BarPlot } from './bar-plot.tsx';
import { BoxPlot } from './box-plot.tsx';
import { ALL_ROWS, toPlotted } from './chart-data.ts';
import { HeatMap } from './heat-map.tsx';
import { HistogramPlot } from './histogram-plot.tsx';
import { LinePlot } from './line-plot.tsx';
import { PiePlot } from './pie-plot.tsx';
import { ScatterPlot } from './scatter-plot.tsx';

interface Props {
  runId: string;
  result: ResultInfo;
  chart: Chart;
}

const PLOTS = {
  bar: BarPlot,
  pie: PiePlot,
  line: LinePlot,
  scatter: ScatterPlot,
  heatmap: HeatMap,
  box: BoxPlot,
};

/** A chart's marks. What only changes their look is left out of the question, so it asks nothing anew. */
export function useChartData(runId: string, result: ResultInfo, chart?: Chart) {
  const { title, xLabel, yLabel, log, ...asked } = chart ?? { kind: 'histogram', x: '', y: [] };
  const query = { result: result.name, chart: asked };
  return useApi('getChart', asked.kind === 'histogram' ? null : { id: runId, query }, IMMUTABLE);
}

/** Fetches what a chart needs, and draws it. That is slow, so it is not redone as the page around it changes. */
export const Plot = memo(function Plot(props: Props) {
  const { runId, result, chart } = props;
  const marks = useChartData(runId, result, chart);
  if (chart.kind === 'histogram') return <BinnedPlot {...props} />;
  const Draw = PLOTS[chart.kind];
  const x = result.columns.find(({ name }) => name === chart.x) ?? ALL_ROWS;
  return (
    <Loaded from={marks}>
      {(data) => <Draw chart={chart} x={x} {...toPlotted(chart, x, data)} />}
    </Loaded>
  );
});

function BinnedPlot({ runId, result, chart }: Props) {
  const column = result.columns.findIndex(({ name }) => name === chart.x);
  const bins = Math.min(40, Math.max(5, Math.ceil(Math.sqrt(result.rows))));
  const query = { result: result.name, column, bins };
  return (
    <Loaded from={useApi('getHistogram', { id: runId, query }, IMMUTABLE)}>
      {(histogram) => (
        <HistogramPlot chart={chart} field={result.columns[column]!} histogram={histogram} />
      )}
    </Loaded>
  );
}
