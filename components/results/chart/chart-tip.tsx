import type { ReactNode } from 'react';
import { Tooltip, type TooltipProps } from 'recharts';
import { cellText } from '../cell-text.ts';
import type { Group, Plotted } from './chart-data.ts';
import { Swatch } from './figure.tsx';

interface Tip {
  title: string;
  lines: { label: string; color?: string; value: ReactNode }[];
}

interface ChartTipProps<Datum> {
  describe: (datum: Datum) => Tip;
  cursor?: TooltipProps['cursor'];
}

export function ChartTip<Datum>({ describe, cursor = false }: ChartTipProps<Datum>) {
  return (
    <Tooltip
      cursor={cursor}
      isAnimationActive={false}
      content={({ payload: [first] }) => first && <TipBox {...describe(first.payload as Datum)} />}
    />
  );
}

function TipBox({ title, lines }: Tip) {
  return (
    <div
      role="status"
      className="max-w-72 rounded-md border bg-raised px-2.5 py-2 text-xs shadow-popup"
    >
      <p className="font-semibold wrap-anywhere">{title}</p>
      {lines.map(({ label, color, value }, index) => (
        <p key={index} className="mt-1 flex items-center gap-1.5">
          {color && <Swatch color={color} />}
          <span className="truncate text-muted">{label}</span>
          <span className="ml-auto pl-3 whitespace-nowrap tabular-nums">{value}</span>
        </p>
      ))}
    </div>
  );
}

export function describeGroup({ label, values }: Group, series: Plotted['series']): Tip {
  const lines = values.flatMap((value, i) =>
    value === null ? [] : [{ ...series[i]!, value: cellText(value, 'number') }],
  );
  return { title: label, lines };
}
