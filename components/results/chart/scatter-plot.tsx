import { CartesianGrid, Scatter, ScatterChart, XAxis, YAxis } from 'recharts';
import { cellText } from '../cell-text.ts';
import { continuousAxis, GRID, HEIGHT, logScale, MARGIN, positionText, valueAxis } from './axes.ts';
import { isLogarithmic, type Group } from './chart-data.ts';
import { ChartTip } from './chart-tip.tsx';
import { Figure } from './figure.tsx';
import { figureOf, labelTitle, valueTitle, type PlotProps } from './plot-props.ts';

interface Mark {
  x: number;
  y: number;
  series: number;
  centroid?: boolean;
}

function marksOf(groups: Group[], centroid?: boolean): Mark[] {
  return groups.flatMap(({ position: x, values }) =>
    values.flatMap((y, series) =>
      x === undefined || y === null ? [] : { x, y, series, centroid },
    ),
  );
}

export function ScatterPlot(props: PlotProps & { centroids?: Group[] }) {
  const { chart, x, series, groups, centroids = [] } = props;
  const nameOf = (index: number) => series[index]!.label;
  const points = marksOf(groups);
  const marks = [...points, ...marksOf(centroids, true)];
  const scale = isLogarithmic(chart) && logScale(points.map(({ y }) => y));
  const radius = points.length > 500 ? 2.2 : 3.5;

  const describe = (mark: Mark) => ({
    title: mark.centroid ? `Centroid of ${nameOf(mark.series)}` : nameOf(mark.series),
    lines: [
      { label: x.name, value: positionText(mark.x, x) },
      {
        label: chart.series ? chart.y[0]! : nameOf(mark.series),
        value: cellText(mark.y, 'number'),
      },
    ],
  });

  function draw({ cx, cy, payload }: { cx?: number; cy?: number; payload?: Mark }) {
    const fill = series[payload!.series]!.color;
    if (!payload!.centroid)
      return <circle cx={cx} cy={cy} r={radius} fill={fill} fillOpacity={0.6} />;
    const diamond = `M${cx} ${cy}m0-8l8 8-8 8-8-8z`;
    return <path d={diamond} fill={fill} stroke="var(--color-ink)" strokeWidth={1.5} />;
  }

  return (
    <Figure {...figureOf(props)} legend={series}>
      <ScatterChart responsive aria-label="Points" width="100%" height={HEIGHT} margin={MARGIN}>
        <CartesianGrid {...GRID} />
        <XAxis {...continuousAxis(x, labelTitle(chart), groups)} dataKey="x" />
        <YAxis
          {...valueAxis(valueTitle(chart))}
          type="number"
          dataKey="y"
          domain={['auto', 'auto']}
          {...scale}
        />
        <ChartTip describe={describe} />
        <Scatter data={marks} shape={draw} isAnimationActive={false} />
      </ScatterChart>
    </Figure>
  );
}
