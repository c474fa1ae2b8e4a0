import { CartesianGrid, Scatter, ScatterChart, XAxis, YAxis } from 'recharts';
import { cellText } from '../cell-text.ts';
import { continuousAxis, GRID, HEIGHT, MARGIN, positionText, valueAxis } from './axes.ts';
import { seriesName, toPoints, type Point } from './chart-data.ts';
import { ChartTip } from './chart-tip.tsx';
import { Figure } from './figure.tsx';
import { describeChart, measureName, type PlotProps } from './plot-props.ts';

type Mark = Point & { centroid?: boolean };

/** `centroids` has a row for each cluster: its number first, and the chart's columns too. */
export function ScatterPlot(props: PlotProps & { centroids?: PlotProps['data'] }) {
  const { chart, data, notes, centroids } = props;
  const clusters = centroids?.rows.map(([cluster]) => seriesName(cluster!, centroids.columns[0]!));
  const { x, series, points, notes: omissions } = toPoints(chart, data, clusters);
  const nameOf = (index: number) => series[index]!.label;
  const centres = centroids ? toPoints(chart, centroids, clusters).points : [];
  const marks: Mark[] = [...points, ...centres.map((point) => ({ ...point, centroid: true }))];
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
    <Figure label={describeChart(chart)} legend={series} notes={[...notes, ...omissions]}>
      <ScatterChart responsive aria-label="Points" width="100%" height={HEIGHT} margin={MARGIN}>
        <CartesianGrid {...GRID} />
        <XAxis {...continuousAxis(x)} dataKey="x" />
        <YAxis
          {...valueAxis(measureName(chart))}
          type="number"
          dataKey="y"
          domain={['auto', 'auto']}
        />
        <ChartTip describe={describe} />
        <Scatter data={marks} shape={draw} isAnimationActive={false} />
      </ScatterChart>
    </Figure>
  );
}
