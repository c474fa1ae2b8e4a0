import { Bar, BarChart, CartesianGrid, useXAxisScale, XAxis, type BarShapeProps } from 'recharts';
import { seriesColor } from '@/components/ui/palette.ts';
import { cellText } from '../cell-text.ts';
import { AXIS, GRID, HOVER_BAND, logScale, MARGIN, numberTick, xTitle } from './axes.ts';
import { isLogarithmic, type Group } from './chart-data.ts';
import { ChartTip } from './chart-tip.tsx';
import { Figure } from './figure.tsx';
import { LabelAxis } from './label-axis.tsx';
import { figureOf, valueTitle, type PlotProps } from './plot-props.ts';

const FIVE = ['Least', 'Lower quartile', 'Median', 'Upper quartile', 'Greatest'];
const BAND = 28;

const present = ({ values }: Group) => values.filter((value) => value !== null);

function Box({ y, height, payload }: BarShapeProps) {
  const scale = useXAxisScale();
  const group = payload as Group;
  // On a log axis, what has no place lies at the least value that has one.
  const [least, lower, median, upper, most] = group.values.map(
    (value) => scale?.(value ?? present(group)[0]) ?? 0,
  ) as [number, number, number, number, number];
  const whiskers = `M${least},${y + height / 4}v${height / 2}m0,${-height / 4}H${lower}M${upper},${y + height / 2}H${most}m0,${-height / 4}v${height / 2}`;
  return (
    <g stroke={seriesColor(0)}>
      <path d={whiskers} fill="none" />
      <rect
        x={lower}
        y={y}
        width={upper - lower}
        height={height}
        rx={2}
        fill={seriesColor(0)}
        fillOpacity={0.25}
      />
      <path d={`M${median},${y}v${height}`} strokeWidth={2.5} />
    </g>
  );
}

export function BoxPlot(props: PlotProps) {
  const { chart } = props;
  const groups = props.groups.filter((group) => present(group).length > 0);
  const describe = ({ label, values }: Group) => ({
    title: label,
    lines: FIVE.map((name, i) => ({ label: name, value: cellText(values[i] ?? null, 'number') })),
  });
  return (
    <Figure {...figureOf(props)}>
      <BarChart
        responsive
        aria-label="Boxes"
        width="100%"
        height={Math.max(150, groups.length * BAND + 56)}
        data={groups}
        layout="vertical"
        margin={MARGIN}
        barCategoryGap="20%"
      >
        <CartesianGrid {...GRID} horizontal={false} />
        <XAxis
          {...AXIS}
          {...xTitle(valueTitle(chart))}
          type="number"
          domain={['auto', 'auto']}
          {...(isLogarithmic(chart) && logScale(groups.flatMap(present)))}
          axisLine={false}
          tickFormatter={numberTick}
        />
        <LabelAxis labels={groups.map(({ label }) => label)} />
        <ChartTip cursor={HOVER_BAND} describe={describe} />
        <Bar
          dataKey={(group: Group) => [present(group)[0], group.values.at(-1)]}
          shape={(bar: BarShapeProps) => <Box {...bar} />}
          maxBarSize={28}
          isAnimationActive={false}
        />
      </BarChart>
    </Figure>
  );
}
