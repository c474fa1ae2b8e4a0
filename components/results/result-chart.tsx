import { SlidersHorizontal } from 'lucide-react';
import { useMemo, useState, type ReactNode } from 'react';
import { Loaded } from '@/components/api/loaded.tsx';
import { Button } from '@/components/ui/button.tsx';
import { useUrlState } from '@/components/ui/use-query-param.ts';
import type { ResultInfo, RunDetail } from '@/engine/model/api/runs.ts';
import { chartSchema, type Chart } from '@/engine/model/job.ts';
import { ChartCard } from './chart/chart-card.tsx';
import { defaultChart, fits } from './chart/chart-choice.ts';
import { ColumnChoices, KindChoice } from './chart/chart-controls.tsx';
import { ChartOptions } from './chart/chart-options.tsx';
import { Plot, useChartData } from './chart/plot.tsx';
import { usePoints } from './chart/use-points.ts';

/** The chart in the URL, or else the job's, or else one that suits the result. */
export function useChart(run: RunDetail, result: ResultInfo) {
  const [linked, setChart] = useUrlState('chart', chartSchema);
  const stated = [linked, run.chart].find((chart) => chart && fits(chart, result.columns));
  const points = usePoints(run.id, result, !stated);
  const guessed = useMemo(() => points.data && defaultChart(points.data), [points.data]);
  return { ...points, data: stated ?? guessed, setChart };
}

interface ResultChartProps {
  run: RunDetail;
  result: ResultInfo;
  /** The button that saves a chart which is not the job's own. */
  saver: (chart: Chart) => ReactNode;
}

export function ResultChart({ run, result, saver }: ResultChartProps) {
  const found = useChart(run, result);
  const { data: chart, setChart: onChange } = found;
  const { data } = useChartData(run.id, result, chart);
  const [open, setOpen] = useState(false);
  const choice = chart && { chart, columns: result.columns, onChange };
  const controls = (
    <div className="flex min-h-7 flex-wrap items-center gap-x-4 gap-y-2">
      {choice && (
        <>
          <ColumnChoices {...choice} />
          <Button
            size="sm"
            variant="ghost"
            icon={SlidersHorizontal}
            aria-expanded={open}
            onClick={() => setOpen(!open)}
          >
            Options
          </Button>
          {open && <ChartOptions {...choice} data={data} />}
        </>
      )}
    </div>
  );
  return (
    <ChartCard
      title="Chart"
      fileName={run.name}
      actions={chart && chart !== run.chart && saver(chart)}
      description={choice && <KindChoice {...choice} />}
      controls={controls}
    >
      <Loaded from={found}>
        {(chart) => <Plot runId={run.id} result={result} chart={chart} />}
      </Loaded>
    </ChartCard>
  );
}
