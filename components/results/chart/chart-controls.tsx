import { ChartBar, ChartColumn, ChartLine, ChartPie, ChartScatter, Plus, X } from 'lucide-react';
import { Button } from '@/components/ui/button.tsx';
import { Segmented } from '@/components/ui/segmented.tsx';
import { isNumeric, type Field } from '@/engine/model/data-type.ts';
import type { Chart } from '@/engine/model/job.ts';
import { canDraw, withKind, xChoices } from './chart-choice.ts';
import { ColumnPicker } from './column-picker.tsx';

const KINDS = [
  { value: 'bar', label: 'Bar', icon: ChartBar },
  { value: 'line', label: 'Line', icon: ChartLine },
  { value: 'scatter', label: 'Scatter', icon: ChartScatter },
  { value: 'pie', label: 'Pie', icon: ChartPie },
  { value: 'histogram', label: 'Histogram', icon: ChartColumn },
] as const;

interface ChartControlsProps {
  chart: Chart;
  columns: Field[];
  onChange: (chart: Chart) => void;
}

export function KindChoice({ chart, columns, onChange }: ChartControlsProps) {
  return (
    <Segmented
      label="Kind of chart"
      className="max-sm:[&_svg]:hidden"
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
  const hasSeries = kind !== 'pie' && kind !== 'histogram';
  const unused = numeric.find((name) => !y.includes(name) && name !== x);
  const [across, along] = kind === 'bar' || kind === 'pie' ? ['Label', 'Value'] : ['X', 'Y'];

  return (
    <div className="flex flex-wrap items-center gap-x-4 gap-y-2">
      <ColumnPicker
        label={across}
        names={names(xChoices(kind, columns))}
        none={kind === 'bar' ? 'None' : undefined}
        value={x}
        onChange={(name) => change({ x: name })}
      />
      {kind !== 'histogram' && (
        <div className="flex flex-wrap items-center gap-1.5">
          <ColumnPicker
            label={along}
            names={numeric}
            none={kind === 'scatter' ? undefined : 'Count of rows'}
            value={y[0] ?? ''}
            onChange={(name) => change({ y: name ? [...new Set([name, ...y.slice(1)])] : [] })}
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
          onChange={(name) => change({ series: name || undefined, y: y.slice(0, 1) })}
        />
      )}
    </div>
  );
}
