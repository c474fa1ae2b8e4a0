import { useState } from 'react';
import { Checkbox, Field, Input, Options, Select } from '@/components/ui/fields.tsx';
import type { ChartData } from '@/engine/model/api/results.ts';
import { MOST_SERIES, type Aggregate, type Chart } from '@/engine/model/job.ts';
import { takesLog } from './chart-choice.ts';
import type { ChartControlsProps } from './chart-controls.tsx';

const AGGREGATES: Record<Aggregate, string> = {
  sum: 'Sum',
  avg: 'Mean',
  median: 'Median',
  min: 'Minimum',
  max: 'Maximum',
};
const TEXTS = { title: 'Title', xLabel: 'X axis label', yLabel: 'Value axis label' };

/** What most charts can do without: the aggregate, stacking, the scale, the words, and which series. */
export function ChartOptions({ chart, onChange, data }: ChartControlsProps & { data?: ChartData }) {
  const { kind, y, series } = chart;
  const change = (changes: Partial<Chart>) => onChange({ ...chart, ...changes });
  // The choices stay, and keep the focus, while the marks of a new choice are fetched.
  const [known, setKnown] = useState(data);
  if (data && data !== known) setKnown(data);
  const aggregates = y.length > 0 && ['bar', 'line', 'pie', 'heatmap'].includes(kind);
  const toggle = (key: 'stacked' | 'log' | 'largestFirst', label: string) => (
    <Checkbox
      label={label}
      checked={chart[key] ?? false}
      onChange={({ target }) => change({ [key]: target.checked || undefined })}
    />
  );
  return (
    <div
      role="group"
      aria-label="Chart options"
      className="flex w-full flex-col gap-3 rounded-md bg-canvas p-3 text-xs/5"
    >
      <div className="grid grid-cols-[repeat(auto-fit,minmax(8rem,1fr))] gap-3">
        {aggregates && (
          <Field label="Aggregate">
            <Select
              compact
              value={chart.aggregate ?? known?.aggregate ?? 'sum'}
              onChange={({ target }) => change({ aggregate: target.value as Aggregate })}
            >
              <Options values={AGGREGATES} />
            </Select>
          </Field>
        )}
        {Object.entries(TEXTS).map(
          ([key, label]) =>
            (kind !== 'pie' || key === 'title') && (
              <Field key={key} label={label}>
                <Input
                  compact
                  value={chart[key as keyof typeof TEXTS] ?? ''}
                  onChange={({ target }) => change({ [key]: target.value || undefined })}
                />
              </Field>
            ),
        )}
      </div>
      <div className="flex flex-wrap gap-x-5 gap-y-1 empty:hidden">
        {kind === 'bar' && toggle('largestFirst', 'Largest first')}
        {kind === 'bar' && (series !== undefined || y.length > 1) && toggle('stacked', 'Stacked')}
        {takesLog(chart) && toggle('log', 'Log scale')}
      </div>
      {series !== undefined && known && (
        <SeriesChoice data={known} only={chart.only} onChange={(only) => change({ only })} />
      )}
    </div>
  );
}

interface SeriesChoiceProps {
  data: ChartData;
  only?: string[];
  onChange: (only?: string[]) => void;
}

function SeriesChoice({ data, only, onChange }: SeriesChoiceProps) {
  const drawn = data.series.filter(({ other }) => !other).map(({ label }) => label);
  const chosen = (only ?? drawn).filter((label) => data.choices.includes(label));
  function toggle(label: string, on: boolean) {
    const next = (on ? [...chosen, label] : chosen.filter((one) => one !== label)).slice(
      0,
      MOST_SERIES,
    );
    onChange(next.length > 0 ? next : undefined);
  }
  return (
    <fieldset className="min-w-0">
      <legend className="font-medium">
        Series to draw{' '}
        <span className="font-normal text-muted">· up to {MOST_SERIES}, largest first</span>
      </legend>
      <div className="-m-1 grid max-h-28 grid-cols-[repeat(auto-fill,minmax(8rem,1fr))] gap-x-3 overflow-y-auto p-1 wrap-anywhere">
        {data.choices.map((label) => (
          <Checkbox
            key={label}
            label={label}
            checked={chosen.includes(label)}
            disabled={chosen.length >= MOST_SERIES && !chosen.includes(label)}
            onChange={({ target }) => toggle(label, target.checked)}
          />
        ))}
      </div>
    </fieldset>
  );
}
