import { Pie, PieChart } from 'recharts';
import { formatPercent } from '@/components/ui/format.ts';
import { cellText } from '../cell-text.ts';
import { HEIGHT } from './axes.ts';
import { toGroups, toSlices } from './chart-data.ts';
import { ChartTip } from './chart-tip.tsx';
import { Figure } from './figure.tsx';
import { describeChart, measureName, type PlotProps } from './plot-props.ts';

export function PiePlot({ chart, data, notes }: PlotProps) {
  const grouped = toGroups({ ...chart, series: undefined }, data);
  const { slices, notes: omissions } = toSlices(grouped.groups);
  const whole = slices.reduce((sum, { value }) => sum + value, 0);
  const sectors = slices.map((slice) => ({
    ...slice,
    label: `${slice.label} · ${formatPercent(slice.value / whole)}`,
    fill: slice.color,
  }));
  const describe = ({ label, color, value }: (typeof sectors)[number]) => ({
    title: label,
    lines: [{ label: measureName(chart), color, value: cellText(value, 'number') }],
  });
  return (
    <Figure
      label={describeChart(chart)}
      legend={sectors}
      notes={[...notes, ...grouped.notes, ...omissions]}
    >
      <PieChart responsive aria-label="Slices" width="100%" height={HEIGHT}>
        <ChartTip describe={describe} />
        <Pie
          data={sectors}
          dataKey="value"
          nameKey="label"
          innerRadius="55%"
          outerRadius="95%"
          startAngle={90}
          endAngle={-270}
          stroke="var(--color-surface)"
          strokeWidth={2}
          rootTabIndex={-1}
          isAnimationActive={false}
        />
      </PieChart>
    </Figure>
  );
}
