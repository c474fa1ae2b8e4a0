import { CartesianGrid, Line, LineChart, ResponsiveContainer, XAxis, YAxis } from 'recharts';
import { AXIS, GRID, MARGIN, xTitle } from '@/components/results/chart/axes.ts';
import { ChartTip } from '@/components/results/chart/chart-tip.tsx';
import { Figure } from '@/components/results/chart/figure.tsx';
import { formatCompact, formatCount, formatRatio } from '@/components/ui/format.ts';

interface SpeedupLine {
  label: string;
  color: string;
  /** One per `xs`. */
  values: number[];
  /** A yardstick, drawn dashed. */
  guide?: boolean;
}

interface SpeedupPlotProps {
  xs: number[];
  xLabel: string;
  logarithmic?: boolean;
  lines: SpeedupLine[];
}

interface Point {
  x: number;
  row: number;
}

export function SpeedupPlot({ xs, xLabel, logarithmic, lines }: SpeedupPlotProps) {
  const label = `Speed-up by ${xLabel.toLowerCase()}`;
  const describe = ({ x, row }: Point) => ({
    title: `${xLabel}: ${formatCount(x)}`,
    lines: lines.map((line) => ({ ...line, value: formatRatio(line.values[row]!) })),
  });
  return (
    <Figure label={label} legend={lines}>
      <ResponsiveContainer height={230}>
        <LineChart
          data={xs.map((x, row): Point => ({ x, row }))}
          aria-label={label}
          margin={MARGIN}
        >
          <CartesianGrid {...GRID} vertical={false} />
          <XAxis
            {...AXIS}
            {...xTitle(xLabel)}
            dataKey="x"
            type="number"
            scale={logarithmic ? 'log' : 'linear'}
            domain={['dataMin', 'dataMax']}
            ticks={xs}
            padding={{ left: 16, right: 16 }}
            tickFormatter={formatCompact}
          />
          <YAxis
            {...AXIS}
            axisLine={false}
            width={48}
            niceTicks="snap125"
            tickFormatter={(ratio: number) => `${ratio}×`}
          />
          <ChartTip describe={describe} cursor={GRID} />
          {lines.map(({ label, color, guide, values }) => (
            <Line
              key={label}
              dataKey={({ row }: Point) => values[row]}
              stroke={color}
              strokeWidth={guide ? 1.25 : 2}
              strokeDasharray={guide ? '4 4' : undefined}
              dot={!guide && { r: 3, fill: color }}
              isAnimationActive={false}
            />
          ))}
        </LineChart>
      </ResponsiveContainer>
    </Figure>
  );
}
