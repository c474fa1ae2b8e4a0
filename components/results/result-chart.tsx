import { useMemo } from 'react';
import { Loaded } from '@/components/api/loaded.tsx';
import { useQueryParam } from '@/components/ui/use-query-param.ts';
import type { ResultInfo, RunDetail } from '@/engine/model/api/runs.ts';
import { chartSchema, type Chart } from '@/engine/model/job.ts';
import { ChartCard } from './chart/chart-card.tsx';
import { defaultChart, fits } from './chart/chart-choice.ts';
import { ColumnChoices, KindChoice } from './chart/chart-controls.tsx';
import { Plot } from './chart/plot.tsx';
import { usePoints } from './chart/use-points.ts';
import { SaveChartButton } from './save-chart-button.tsx';

function parseChart(json: string): Chart | undefined {
  try {
    return chartSchema.parse(JSON.parse(json));
  } catch {
    return undefined;
  }
}

/** Draws the chart in the URL, or else the job's, or else one that suits the result. */
export function ResultChart({ run, result }: { run: RunDetail; result: ResultInfo }) {
  const [json, setJson] = useQueryParam('chart');
  const { points } = usePoints(run.id, result, 'first');
  const chart = useMemo(() => {
    const stated = [parseChart(json), run.chart].find((it) => it && fits(it, result.columns));
    return stated ?? (points.data && defaultChart(points.data));
  }, [json, run.chart, result.columns, points.data]);
  const onChange = (changed: Chart) => setJson(JSON.stringify(changed));
  const choice = chart && { chart, columns: result.columns, onChange };

  return (
    <ChartCard
      title="Chart"
      fileName={run.name}
      actions={chart && chart !== run.chart && <SaveChartButton run={run} chart={chart} />}
      description={choice && <KindChoice {...choice} />}
      controls={choice ? <ColumnChoices {...choice} /> : <div className="h-7" />}
    >
      <Loaded from={{ ...points, data: chart }}>
        {(chart) => <Plot runId={run.id} result={result} chart={chart} />}
      </Loaded>
    </ChartCard>
  );
}
