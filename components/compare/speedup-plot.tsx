import clsx from 'clsx';
import { Download } from 'lucide-react';
import { useRef, type ReactNode } from 'react';
import {
  CartesianGrid,
  Line,
  LineChart,
  ResponsiveContainer,
  Tooltip,
  XAxis,
  YAxis,
} from 'recharts';
import { downloadChart } from '@/components/results/chart-image.ts';
import { Button } from '@/components/ui/button.tsx';
import { Card } from '@/components/ui/card.tsx';
import { formatCompact, formatRatio } from '@/components/ui/format.ts';
import { Menu, MenuItem } from '@/components/ui/menu.tsx';
import { useAction } from '@/components/ui/use-action.ts';

export interface SpeedupLine {
  label: string;
  color: string;
  /** One per `xs`. */
  values: number[];
  /** A yardstick, drawn dashed, and not a measurement. */
  guide?: boolean;
}

interface SpeedupPlotProps {
  title: string;
  xs: number[];
  xLabel: string;
  logarithmic?: boolean;
  lines: SpeedupLine[];
  summary?: string;
  /** Set beside the chart. */
  children?: ReactNode;
}

const TEXT = { fill: 'var(--color-muted)', fontSize: 11 };
const AXIS = { tick: TEXT, tickLine: false, stroke: 'var(--color-line-strong)' };
const TIP = {
  background: 'var(--color-raised)',
  borderColor: 'var(--color-line)',
  borderRadius: 6,
  fontSize: 12,
};

export function SpeedupPlot(props: SpeedupPlotProps) {
  const { title, xs, xLabel, logarithmic, lines, summary, children } = props;
  const container = useRef<HTMLDivElement>(null);
  const save = useAction((format: 'svg' | 'png') =>
    downloadChart(container.current!, 'speed-up', format, lines),
  );
  const data = xs.map((x, i) => ({ x, ...lines.map((line) => line.values[i]) }));
  return (
    <Card
      title={title}
      description={
        <span className="flex flex-wrap gap-x-3">
          {lines.map(({ label, color, guide }) => (
            <span key={label} className="flex items-center gap-1.5">
              <span
                className={`w-3.5 border-t-2 ${guide ? 'border-dotted' : ''}`}
                style={{ borderColor: color }}
              />
              {label}
            </span>
          ))}
        </span>
      }
      actions={
        <Menu
          trigger={
            <Button variant="ghost" size="sm" icon={Download} aria-label="Download the chart" />
          }
        >
          <MenuItem onSelect={() => save.run('svg')}>SVG</MenuItem>
          <MenuItem onSelect={() => save.run('png')}>PNG</MenuItem>
        </Menu>
      }
    >
      {summary && <p className="mb-3 font-medium">{summary}</p>}
      <div className={clsx('grid grid-cols-1 gap-4', children && 'xl:grid-cols-2')}>
        <div ref={container} className="h-60">
          <ResponsiveContainer>
            <LineChart
              data={data}
              aria-label={title}
              margin={{ top: 8, right: 16, bottom: 14, left: 0 }}
            >
              <CartesianGrid vertical={false} stroke="var(--color-line)" />
              <XAxis
                {...AXIS}
                dataKey="x"
                type="number"
                scale={logarithmic ? 'log' : 'linear'}
                domain={['dataMin', 'dataMax']}
                ticks={xs}
                padding={{ left: 16, right: 16 }}
                tickFormatter={formatCompact}
                label={{ ...TEXT, value: xLabel, position: 'bottom', offset: -2 }}
              />
              <YAxis
                {...AXIS}
                axisLine={false}
                width={40}
                tickFormatter={(ratio: number) => `${ratio}×`}
              />
              <Tooltip
                isAnimationActive={false}
                contentStyle={TIP}
                itemStyle={{ color: 'var(--color-ink)' }}
                cursor={{ stroke: 'var(--color-line-strong)' }}
                labelFormatter={(x) => `${xLabel}: ${formatCompact(Number(x))}`}
                formatter={(ratio) => formatRatio(Number(ratio))}
              />
              {lines.map(({ label, color, guide }, i) => (
                <Line
                  key={label}
                  name={label}
                  dataKey={String(i)}
                  stroke={color}
                  strokeWidth={guide ? 1.25 : 2}
                  strokeDasharray={guide ? '4 4' : undefined}
                  dot={!guide && { r: 3, fill: color }}
                  isAnimationActive={false}
                />
              ))}
            </LineChart>
          </ResponsiveContainer>
        </div>
        {children}
      </div>
    </Card>
  );
}
