import {
  ChartBar,
  ChartCandlestick,
  ChartColumn,
  ChartLine,
  ChartPie,
  ChartScatter,
  Grid3x3,
  Plus,
  X,
} from 'lucide-react';
import { Button } from '@/components/ui/button.tsx';
import { Segmented } from '@/components/ui/segmented.tsx';
import { isNumeric, type Field } from '@/engine/model/data-type.ts';
import type { Chart } from '@/engine/model/job.ts';
import {
  canDraw,
  needsMeasure,
  takesNoLabel,
  takesSeries,
  withKind,
  xChoices,
} from './chart-choice.ts';
import { ColumnPicker } from './column-picker.tsx';
import { KIND_NAMES } from './plot-props.ts';

const ICONS = {
  bar: ChartBar,
  line: ChartLine,
  scatter: ChartScatter,
  pie: ChartPie,
  histogram: ChartColumn,
  heatmap: Grid3x3,
  box: ChartCandlestick,
};
const KINDS = (Object.keys(ICONS) as Chart['kind'][]).map((value) => ({
  value,
  label: KIND_NAMES[value],
  icon: ICONS[value],
}));

export interface ChartControlsProps {
  chart: Chart;
  columns: Field[];
  onChange: (chart: Chart) => void;
}

export function KindChoice({ chart, columns, onChange }: ChartControlsProps) {
  return (
    <Segmented
      label="Kind of chart"
      iconsOnly
      options={KINDS.map((option) => ({ ...option, disabled: !canDraw(option.value, columns) }))}
      value={chart.kind}
      onChange={(chosen) => onChange(withKind(chart, chosen, columns))}
    />
  );
}

export function ColumnChoices({ chart, columns, onChange }: ChartControlsProps) {
  const { kind, x, y, series } = chart;
  const change = (changes: Partial<Chart>) => onChange({ ...chart, ...changes });
  const names = (fields: Field[]) => fields.map(({ name }) => name);
  const numeric = names(columns.filter(({ type }) => isNumeric(type)));
  const hasSeries = takesSeries(chart);
  const unused = numeric.find((name) => !y.includes(name) && name !== x);
  const [across, along] = ['line', 'scatter', 'histogram'].includes(kind)
    ? ['X', 'Y']
    : ['Label', 'Value'];

  return (
    <>
      <ColumnPicker
        label={across}
        names={names(xChoices(kind, columns))}
        none={takesNoLabel(kind) ? 'None' : undefined}
        value={x}
        onChange={(name) => change({ x: name })}
      />
      {kind !== 'histogram' && (
        <div className="flex flex-wrap items-center gap-1.5">
          <ColumnPicker
            label={along}
            names={numeric}
            none={needsMeasure(kind) ? undefined : 'Count of rows'}
            value={y[0] ?? ''}
            onChange={(name) =>
              change({ y: name ? [...new Set([name, ...y.slice(1)])] : [], aggregate: undefined })
            }
          />
          {y.slice(1).map((name, index) => (
            <span key={index} className="flex items-center">
              <ColumnPicker
                label="and"
                names={numeric}
                value={name}
                onChange={(next) => change({ y: [...new Set(y.with(index + 1, next))] })}
              />
              <Button
                variant="ghost"
                size="sm"
                icon={X}
                aria-label={`Remove ${name}`}
                onClick={() => change({ y: y.toSpliced(index + 1, 1) })}
              />
            </span>
          ))}
          {hasSeries && !series && y.length > 0 && unused && (
            <Button
              variant="ghost"
              size="sm"
              icon={Plus}
              aria-label="Add a value"
              title="Add a value"
              onClick={() => change({ y: [...y, unused] })}
            />
          )}
        </div>
      )}
      {hasSeries && (
        <ColumnPicker
          label="Series"
          names={names(columns)}
          none="None"
          value={series ?? ''}
          onChange={(name) =>
            change({ series: name || undefined, only: undefined, y: y.slice(0, 1) })
          }
        />
      )}{' '}
    </>
  );
}
