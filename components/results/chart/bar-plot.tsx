import { Bar, BarChart, CartesianGrid, LabelList, XAxis, YAxis } from 'recharts';
import { formatCount, formatNumber } from '@/components/ui/format.ts';
import { AXIS, GRID, HEIGHT, HOVER_BAND, MARGIN, numberTick } from './axes.ts';
import { barScale, shorten, valueAxis, xTitle } from './axes.ts';
import { isContinuous } from './chart-choice.ts';
import { toGroups, type Group } from './chart-data.ts';
import { ChartTip, describeGroup } from './chart-tip.tsx';
import { Figure } from './figure.tsx';
import { describeChart, measureName, type PlotProps } from './plot-props.ts';

const MOST_UPRIGHT_BARS = 120;
/** What lying bars may take together, in pixels. */
const MOST_HEIGHT = 440;

function barLabel(value: unknown): string {
  if (typeof value !== 'number') return '';
  return formatNumber(Math.abs(value) < 1000 ? value : Math.round(value));
}

/** Bars that are named by text lie down, so that it can be read, unless many groups must fit. */
export function BarPlot({ chart, data, notes }: PlotProps) {
  const { x, series, groups: all, notes: omissions } = toGroups(chart, data);
  // Where no group has two series, the series only colour the bars.
  const single = all.every(({ values }) => values.filter((value) => value !== null).length <= 1);
  const barsPerGroup = single ? 1 : series.length;
  const band = single ? 22 : 12 + 11 * barsPerGroup;
  const named = !isContinuous(x);
  const lying = named && (single || all.length * band <= MOST_HEIGHT);
  const groups = all.slice(
    0,
    Math.floor(lying ? MOST_HEIGHT / band : MOST_UPRIGHT_BARS / barsPerGroup),
  );
  if (groups.length < all.length) {
    const of = notes.length > 0 ? 'the' : formatCount(all.length);
    omissions.push(`Shows the first ${groups.length} of ${of} values of ${x.name}.`);
  }
  const slanted = named && { angle: -40, textAnchor: 'end' as const, height: 92, minTickGap: 0 };
  const scale = barScale(groups.flatMap(({ values }) => values));
  const labelled = lying && series.length === 1;

  return (
    <Figure label={describeChart(chart)} legend={series} notes={[...notes, ...omissions]}>
      <BarChart
        responsive
        aria-label="Bars"
        width="100%"
        height={lying ? Math.max(150, groups.length * band + 56) : HEIGHT + (named ? 48 : 0)}
        data={groups}
        layout={lying ? 'vertical' : 'horizontal'}
        margin={labelled ? { ...MARGIN, right: 64 } : MARGIN}
        barGap={1}
        barCategoryGap="16%"
      >
        <CartesianGrid {...GRID} horizontal={!lying} vertical={lying && !labelled} />
        {lying ? (
          <>
            <XAxis
              {...AXIS}
              {...xTitle(measureName(chart))}
              {...scale}
              type="number"
              axisLine={false}
              tickFormatter={numberTick}
            />
            <YAxis
              {...AXIS}
              type="category"
              dataKey="label"
              interval={0}
              width="auto"
              tick={{ ...AXIS.tick, fill: 'var(--color-ink)', width: Infinity }}
              tickFormatter={(label: string) => shorten(label, 22)}
            />
          </>
        ) : (
          <>
            <XAxis
              {...AXIS}
              {...xTitle(x.name)}
              dataKey="label"
              minTickGap={12}
              {...slanted}
              tickFormatter={(label: string) => shorten(label, 14)}
            />
            <YAxis {...valueAxis(measureName(chart))} {...scale} />
          </>
        )}
        <ChartTip cursor={HOVER_BAND} describe={(group: Group) => describeGroup(group, series)} />
        {series.map(({ color }, index) => (
          <Bar
            key={index}
            dataKey={(group: Group) => group.values[index]}
            stackId={single ? 'one' : undefined}
            fill={color}
            radius={2}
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
