import { CartesianGrid, Line, LineChart, XAxis, YAxis } from 'recharts';
import { AXIS, continuousAxis, GRID, HEIGHT, MARGIN, shorten, valueAxis, xTitle } from './axes.ts';
import { isContinuous } from './chart-choice.ts';
import { toGroups, type Group } from './chart-data.ts';
import { ChartTip, describeGroup } from './chart-tip.tsx';
import { Figure } from './figure.tsx';
import { describeChart, measureName, type PlotProps } from './plot-props.ts';

const MOST_DOTS = 40;

export function LinePlot({ chart, data, notes }: PlotProps) {
  const { x, series, groups: all, notes: omissions } = toGroups(chart, data);
  const groups = isContinuous(x)
    ? all.filter(({ position }) => position !== undefined).sort((a, b) => a.position! - b.position!)
    : all;
  return (
    <Figure label={describeChart(chart)} legend={series} notes={[...notes, ...omissions]}>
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
          <XAxis {...continuousAxis(x)} dataKey="position" domain={['dataMin', 'dataMax']} />
        ) : (
          <XAxis
            {...AXIS}
            {...xTitle(x.name)}
            dataKey="label"
            minTickGap={16}
            interval={groups.length > MOST_DOTS ? Math.ceil(groups.length / 5) : 'preserveEnd'}
            tickFormatter={(label: string) => shorten(label, 16)}
          />
        )}
        <YAxis {...valueAxis(measureName(chart))} domain={['auto', 'auto']} />
        <ChartTip
          cursor={AXIS.axisLine}
          describe={(group: Group) => describeGroup(group, series)}
        />
        {series.map(({ color }, index) => (
          <Line
            key={index}
            dataKey={(group: Group) => group.values[index]}
            stroke={color}
            strokeWidth={groups.length > MOST_DOTS ? 1.25 : 2}
            dot={groups.length <= MOST_DOTS && { r: 2, fill: color }}
            activeDot={{ r: 4, stroke: 'var(--color-surface)' }}
            connectNulls
            isAnimationActive={false}
          />
        ))}
      </LineChart>
    </Figure>
  );
}
