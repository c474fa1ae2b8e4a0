import type { Field } from '@/engine/model/data-type.ts';
import { cellText } from '../cell-text.ts';
import { isTemporal } from './chart-choice.ts';
import { timeTicks } from './time-ticks.ts';

export const MUTED = { fill: 'var(--color-muted)', fontSize: 12 };
const compact = new Intl.NumberFormat('en-US', {
  notation: 'compact',
  // Ticks are round, so only those of a narrow range have this many, and need them to differ.
  maximumSignificantDigits: 6,
});

export const HEIGHT = 320;
export const MARGIN = { top: 12, right: 24, bottom: 0, left: 0 };
export const GRID = { stroke: 'var(--color-line)' };
export const HOVER_BAND = { fill: 'var(--color-muted)', fillOpacity: 0.08 };
export const AXIS = {
  tick: MUTED,
  tickLine: false,
  niceTicks: 'snap125' as const,
  tickCount: 6,
  axisLine: { stroke: 'var(--color-line-strong)' },
};

/** Below 10,000 every digit is kept, so that years stay years. */
export function numberTick(value: number): string {
  return Math.abs(value) < 10_000 ? String(Number(value.toPrecision(6))) : compact.format(value);
}

/** Round ticks from 0 to just past the values. Recharts would go on until it has a fixed number. */
export function barScale(values: readonly (number | null)[]) {
  const finite = values.filter((value): value is number => Number.isFinite(value));
  const [least, most] = [Math.min(0, ...finite), Math.max(0, ...finite)];
  const rough = (most - least || 1) / AXIS.tickCount;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  const first = Math.floor(least / step);
  const length = Math.max(Math.ceil(most / step) - first, 1) + 1;
  // Near the ends of what a double holds, the ticks would not be numbers.
  if (!Number.isFinite(length * step)) return {};
  const ticks = Array.from({ length }, (_, i) => (first + i) * step);
  return { ticks, domain: [ticks[0]!, ticks.at(-1)!] };
}

/** Ticks at the powers of ten around some positive values. */
export function logScale(values: readonly (number | null)[]) {
  const powers = values.flatMap((value) => (value !== null && value > 0 ? Math.log10(value) : []));
  const least = powers.reduce((a, b) => Math.min(a, b), powers[0] ?? 0);
  const most = powers.reduce((a, b) => Math.max(a, b), least);
  // The least value's bar needs a length.
  const [first, last] = [Math.ceil(least) - 1, Math.ceil(most)];
  const step = Math.ceil((last - first) / 8);
  const length = Math.ceil((last - first) / step) + 1;
  const ticks = Array.from({ length }, (_, i) => 10 ** (first + i * step));
  return {
    scale: 'log' as const,
    ticks,
    domain: [ticks[0]!, ticks.at(-1)!],
    allowDataOverflow: true,
  };
}

export function positionText(position: number, { type }: Field): string {
  if (type !== 'date' && type !== 'timestamp') return cellText(position, type);
  return new Date(position)
    .toISOString()
    .slice(0, type === 'date' ? 10 : 16)
    .replace('T', ' ');
}

export function shorten(label: string, length: number): string {
  return label.length > length ? `${label.slice(0, length - 1)}…` : label;
}

export function xTitle(value: string) {
  return { height: 44, label: { value, position: 'insideBottom', offset: 2, ...MUTED } } as const;
}

export function valueAxis(title: string) {
  const label = {
    value: title,
    angle: -90,
    position: 'insideLeft',
    textAnchor: 'middle',
    ...MUTED,
  } as const;
  return { ...AXIS, axisLine: false, width: 68, tickFormatter: numberTick, label };
}

export function continuousAxis(field: Field, title: string, groups: { position?: number }[]) {
  const common = { ...AXIS, ...xTitle(title), type: 'number', minTickGap: 24 } as const;
  if (!isTemporal(field)) {
    const allowDecimals = field.type !== 'integer';
    return {
      ...common,
      domain: ['auto', 'auto'],
      tickCount: 8,
      allowDecimals,
      tickFormatter: numberTick,
    };
  }
  const times = groups.flatMap(({ position }) => position ?? []).sort((a, b) => a - b);
  const ticks = timeTicks(times[0] ?? 0, times.at(-1) ?? 0, field.type === 'date');
  // A label at either end needs half its width beyond the data.
  const room = 4 * ticks.tickFormatter(0).length;
  const padding = { left: Math.max(0, room - 60), right: Math.max(0, room - MARGIN.right) };
  return { ...common, scale: 'utc' as const, domain: ['dataMin', 'dataMax'], padding, ...ticks };
}
