import { SlidersHorizontal } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { Loaded } from '@/components/api/loaded.tsx';
import { Button } from '@/components/ui/button.tsx';
import { useUrlState } from '@/components/ui/use-query-param.ts';
import type { ResultInfo, RunDetail } from '@/engine/model/api/runs.ts';
import { chartSchema, type Chart } from '@/engine/model/job.ts';
import { ChartCard } from './chart/chart-card.tsx';
import { ColumnChoices, KindChoice } from './chart/chart-controls.tsx';
import { ChartOptions } from './chart/chart-options.tsx';
import { Plot, useChartData } from './chart/plot.tsx';
import { useChart } from './chart/use-chart.ts';

interface ResultChartProps {
  run: RunDetail;
  result: ResultInfo;
  /** The button that saves a chart which is not the job's own. */
  saver: (chart: Chart) => ReactNode;
}

/** A result's chart, with the choice of it kept in the URL. */
export function ResultChart({ run, result, saver }: ResultChartProps) {
  const [chosen, onChange] = useUrlState('chart', chartSchema);
  const actions = (chart: Chart) => chart !== run.chart && saver(chart);
  return <ChartEditor {...{ run, result, chosen, onChange, actions }} />;
}

interface ChartEditorProps extends Omit<ResultChartProps, 'saver'> {
  chosen?: Chart;
  onChange: (chart: Chart) => void;
  actions: (chart: Chart) => ReactNode;
}

export function ChartEditor({ run, result, chosen, onChange, actions }: ChartEditorProps) {
  const found = useChart(run, result, chosen);
  const chart = found.data;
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
      actions={chart && actions(chart)}
      description={choice && <KindChoice {...choice} />}
      controls={controls}
    >
      <Loaded from={found}>
        {(chart) => <Plot runId={run.id} result={result} chart={chart} />}
      </Loaded>
    </ChartCard>
  );
}
