import { Bar, BarChart, CartesianGrid, LabelList, XAxis, YAxis } from 'recharts';
import { formatNumber } from '@/components/ui/format.ts';
import { sum } from '@/engine/model/statistics.ts';
import { AXIS, GRID, HEIGHT, HOVER_BAND, logScale, MARGIN, numberTick } from './axes.ts';
import { barScale, shorten, valueAxis, xTitle } from './axes.ts';
import { isContinuous } from './chart-choice.ts';
import { isLogarithmic, type Group } from './chart-data.ts';
import { ChartTip, describeGroup } from './chart-tip.tsx';
import { Figure } from './figure.tsx';
import { LabelAxis, textWidth } from './label-axis.tsx';
import { figureOf, labelTitle, valueTitle, type PlotProps } from './plot-props.ts';

/** What lying bars may take together, in pixels. */
const MOST_HEIGHT = 660;

function barLabel(value: unknown): string {
  if (typeof value !== 'number') return '';
  return formatNumber(Math.abs(value) < 1000 ? value : Math.round(value));
}

/** How far a group's stack reaches on either side of zero. */
function stackEnds({ values }: Group): number[] {
  return [Math.min, Math.max].map((side) => sum(values, (value) => side(0, value ?? 0)));
}

/** Bars that are named by text lie down, so that it can be read, unless many groups must fit. */
export function BarPlot(props: PlotProps) {
  const { chart, x, series, groups } = props;
  // Where no group has two series, the series only colour the bars.
  const single = groups.every(({ values }) => values.filter((value) => value !== null).length <= 1);
  const stacked = (single && !isLogarithmic(chart)) || chart.stacked;
  const band =
    stacked || series.length === 1 ? (groups.length > 18 ? 16 : 22) : 12 + 11 * series.length;
  const named = !isContinuous(x);
  const lying = named && groups.length * band <= MOST_HEIGHT;
  const slanted = named && { angle: -40, textAnchor: 'end' as const, height: 92, minTickGap: 0 };
  const values = groups.flatMap((group) => (stacked ? stackEnds(group) : group.values));
  const scale = isLogarithmic(chart) ? logScale(values) : barScale(values);
  const labelled = lying && series.length === 1;
  const right = 12 + Math.max(12, ...values.map((value) => textWidth(barLabel(value))));

  return (
    <Figure {...figureOf(props)} legend={series}>
      <BarChart
        responsive
        aria-label="Bars"
        width="100%"
        height={lying ? Math.max(150, groups.length * band + 56) : HEIGHT + (named ? 48 : 0)}
        data={groups}
        layout={lying ? 'vertical' : 'horizontal'}
        margin={labelled ? { ...MARGIN, right } : MARGIN}
        stackOffset="sign"
        barGap={1}
        barCategoryGap="16%"
      >
        <CartesianGrid {...GRID} horizontal={!lying} vertical={lying && !labelled} />
        {lying ? (
          <>
            <XAxis
              {...AXIS}
              {...xTitle(valueTitle(chart))}
              {...scale}
              type="number"
              axisLine={false}
              minTickGap={16}
              interval="equidistantPreserveStart"
              tickFormatter={numberTick}
            />
            <LabelAxis labels={groups.map(({ label }) => label)} />
          </>
        ) : (
          <>
            <XAxis
              {...AXIS}
              {...xTitle(labelTitle(chart))}
              dataKey="label"
              minTickGap={12}
              {...slanted}
              tickFormatter={(label: string) => shorten(label, named ? 14 : 19)}
            />
            <YAxis {...valueAxis(valueTitle(chart))} {...scale} />
          </>
        )}
        <ChartTip cursor={HOVER_BAND} describe={(group: Group) => describeGroup(group, series)} />
        {series.map(({ color }, index) => (
          <Bar
            key={index}
            dataKey={(group: Group) => group.values[index]}
            stackId={stacked ? 'one' : undefined}
            fill={color}
            radius={stacked && !single ? 0 : 2}
            maxBarSize={lying ? 22 : 56}
            isAnimationActive={false}
          >
            {labelled && <LabelList position="right" {...AXIS.tick} formatter={barLabel} />}
          </Bar>
        ))}
      </BarChart>
    </Figure>
  );
}
