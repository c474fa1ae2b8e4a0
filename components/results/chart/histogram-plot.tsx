import { Bar, BarChart, CartesianGrid, XAxis, YAxis } from 'recharts';
import { formatCount, plural } from '@/components/ui/format.ts';
import { seriesColor } from '@/components/ui/palette.ts';
import type { Histogram } from '@/engine/model/api/results.ts';
import type { Cell, Field } from '@/engine/model/data-type.ts';
import type { Chart } from '@/engine/model/job.ts';
import { cellText } from '../cell-text.ts';
import { AXIS, GRID, HEIGHT, HOVER_BAND, logScale, MARGIN, valueAxis, xTitle } from './axes.ts';
import { ChartTip } from './chart-tip.tsx';
import { Figure } from './figure.tsx';
import { figureOf, labelTitle, valueTitle } from './plot-props.ts';

export function HistogramPlot({
  chart,
  field,
  histogram,
}: {
  chart: Chart;
  field: Field;
  histogram: Histogram;
}) {
  const { bins, missing } = histogram;
  const edge = (cell: Cell) => cellText(cell, field.type);
  const describe = ({ from, to, rows }: Histogram['bins'][number]) => ({
    title: `${edge(from)} to ${edge(to)}`,
    lines: [{ label: 'rows', value: formatCount(rows) }],
  });
  const notes = missing > 0 ? [`Leaves out ${plural(missing, 'row')} with no value.`] : [];
  return (
    <Figure {...figureOf({ chart, notes })}>
      <BarChart
        responsive
        aria-label="Bins"
        width="100%"
        height={HEIGHT}
        data={bins}
        margin={MARGIN}
        barCategoryGap={1}
      >
        <CartesianGrid {...GRID} vertical={false} />
        <XAxis
          {...AXIS}
          {...xTitle(labelTitle(chart))}
          dataKey="from"
          minTickGap={24}
          interval="equidistantPreserveStart"
          tickFormatter={edge}
        />
        <YAxis
          {...valueAxis(valueTitle(chart))}
          allowDecimals={false}
          {...(chart.log && logScale(bins.map(({ rows }) => rows)))}
        />
        <ChartTip cursor={HOVER_BAND} describe={describe} />
        <Bar
          dataKey={({ rows }: Histogram['bins'][number]) => rows || null}
          fill={seriesColor(0)}
          radius={[2, 2, 0, 0]}
          isAnimationActive={false}
        />
      </BarChart>
    </Figure>
  );
}
