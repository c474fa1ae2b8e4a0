import { CartesianGrid, Line, LineChart, XAxis, YAxis } from 'recharts';
import {
  AXIS,
  continuousAxis,
  GRID,
  HEIGHT,
  logScale,
  MARGIN,
  shorten,
  valueAxis,
  xTitle,
} from './axes.ts';
import { isContinuous } from './chart-choice.ts';
import { isLogarithmic, type Group } from './chart-data.ts';
import { ChartTip, describeGroup } from './chart-tip.tsx';
import { Figure } from './figure.tsx';
import { figureOf, labelTitle, valueTitle, type PlotProps } from './plot-props.ts';

const MOST_DOTS = 40;

interface Point {
  x: number | null;
  y: number | null;
  payload?: Group;
}

/** A line through one series' points, with the pen lifted at its gaps. A lone point is a speck. */
function pathOf(points: readonly Point[], series: number): string {
  return points
    .filter(({ x, y }) => x !== null && y !== null)
    .map(({ x, y, payload }, i) =>
      i === 0 || payload?.gaps?.includes(series) ? `M${x},${y}h0.5` : `L${x},${y}`,
    )
    .join('');
}

export function LinePlot(props: PlotProps) {
  const { chart, x, series, groups } = props;
  const scale = isLogarithmic(chart) && logScale(groups.flatMap(({ values }) => values));
  const strokeWidth = groups.length > MOST_DOTS ? 1.25 : 2;
  return (
    <Figure {...figureOf(props)} legend={series}>
      <LineChart
        responsive
        aria-label="Lines"
        width="100%"
        height={HEIGHT}
        data={groups}
        margin={MARGIN}
      >
        <CartesianGrid {...GRID} vertical={false} />
        {isContinuous(x) ? (
          <XAxis
            {...continuousAxis(x, labelTitle(chart), groups)}
            dataKey="position"
            domain={['dataMin', 'dataMax']}
          />
        ) : (
          <XAxis
            {...AXIS}
            {...xTitle(labelTitle(chart))}
            dataKey="label"
            minTickGap={16}
            interval="equidistantPreserveStart"
            tickFormatter={(label: string) => shorten(label, 16)}
          />
        )}
        <YAxis {...valueAxis(valueTitle(chart))} domain={['auto', 'auto']} {...scale} />
        <ChartTip
          cursor={AXIS.axisLine}
          describe={(group: Group) => describeGroup(group, series)}
        />
        {series.map(({ color }, index) => (
          <Line
            key={index}
            dataKey={(group: Group) => group.values[index]}
            stroke={color}
            shape={({ points = [] }: { points?: readonly Point[] }) => (
              <path
                d={pathOf(points, index)}
                fill="none"
                stroke={color}
                strokeWidth={strokeWidth}
                strokeLinecap="round"
                strokeLinejoin="round"
              />
            )}
            dot={groups.length <= MOST_DOTS && { r: 2, fill: color }}
            activeDot={{ r: 4, stroke: 'var(--color-surface)' }}

            isAnimationActive={false}
          />
        ))}
      </LineChart>
    </Figure>
  );
}
