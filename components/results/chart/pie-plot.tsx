import { Pie, PieChart } from 'recharts';
import { formatPercent } from '@/components/ui/format.ts';
import { OTHER_COLOR, seriesColor } from '@/components/ui/palette.ts';
import { cellText } from '../cell-text.ts';
import { HEIGHT } from './axes.ts';
import { ChartTip } from './chart-tip.tsx';
import { Figure } from './figure.tsx';
import { figureOf, measureName, type PlotProps } from './plot-props.ts';

export function PiePlot(props: PlotProps) {
  const { chart, groups } = props;
  const slices = groups.map(({ label, values, other }, i) => ({
    label,
    value: values[0] ?? 0,
    color: other ? OTHER_COLOR : seriesColor(i),
  }));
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
    <Figure {...figureOf(props)} legend={sectors}>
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
