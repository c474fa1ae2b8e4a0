import { Loaded } from '@/components/api/loaded.tsx';
import { isLabel } from '@/components/results/cell-text.ts';
import { Plot } from '@/components/results/chart/plot.tsx';
import { useChart } from '@/components/results/chart/use-chart.ts';
import { Card } from '@/components/ui/card.tsx';
import type { RunDetail } from '@/engine/model/api/runs.ts';
import { isNumeric } from '@/engine/model/data-type.ts';
import type { Chart } from '@/engine/model/job.ts';
import { chartOf, type Attributes } from '@/engine/model/notebook/attributes.ts';

/** A result of up to so many columns is a summary, whose chart is worth a guess. */
const NARROW_COLUMNS = 3;

export function statedChart(attributes: Attributes): Chart | undefined {
  const chart = chartOf(attributes);
  return typeof chart === 'object' ? chart : undefined;
}

/** Whether a chart goes with the cell's result, on the page and in the report. */
export function shownChart(attributes: Attributes, run: RunDetail): boolean {
  const { rows, columns } = run.results[0]!;
  if (rows === 0 || attributes.chart === 'none') return false;
  const hasMeasure = columns.some((field) => isNumeric(field.type) && !isLabel(field));
  const isSummary = rows > 1 && columns.length <= NARROW_COLUMNS && hasMeasure;
  return isSummary || Boolean(statedChart(attributes) ?? run.chart);
}

export function CellChart({ attributes, run }: { attributes: Attributes; run: RunDetail }) {
  const result = run.results[0]!;
  return (
    <Card title="Chart">
      <Loaded from={useChart(run, result, statedChart(attributes))}>
        {(chart) => <Plot runId={run.id} result={result} chart={chart} />}
      </Loaded>
    </Card>
  );
}
