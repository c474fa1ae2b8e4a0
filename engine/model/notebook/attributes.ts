// The words after a cell's language: `name=totals chart=bar x=city y=total title="By city" stacked`.
import { chartSchema, type Chart } from '../job.ts';

/** A word with no value is `true`. Words that Stagelight does not know are kept, for other tools. */
export type Attributes = Record<string, string | string[] | true>;

const QUOTED = String.raw`"(?:\\.|[^"\\])*"`;
const WORD = new RegExp(
  String.raw`([^\s=]+)(?:=(${QUOTED}|'[^']*'|\[(?:${QUOTED}|[\s,])*\]|\S*))?`,
  'g',
);

function readValue(text: string): string | string[] {
  if (/^'.*'$/.test(text)) return text.slice(1, -1);
  try {
    return /^["[]/.test(text) ? (JSON.parse(text) as string | string[]) : text;
  } catch {
    return text;
  }
}

export function readAttributes(text: string): Attributes {
  const words = [...text.matchAll(WORD)];
  return Object.fromEntries(
    words.map(([, key, value]) => [key!, value === undefined ? true : readValue(value)]),
  );
}

export function writeAttributes(attributes: Attributes): string[] {
  return Object.entries(attributes).map(([key, value]) => {
    if (value === true) return key;
    const bare = typeof value === 'string' && /^[^\s"'`[]+$/.test(value);
    // A backtick would unmake the fence.
    return `${key}=${bare ? value : JSON.stringify(value).replaceAll('`', '\\u0060')}`;
  });
}

/** A list is written with commas, or as JSON where an item holds one. */
export function listOf(value: Attributes[string] | undefined): string[] {
  if (Array.isArray(value)) return value;
  return typeof value === 'string' && value ? value.split(',').map((item) => item.trim()) : [];
}

const CHART_KEYS = Object.keys(chartSchema.shape).filter((key) => key !== 'kind');
const CHART_LISTS = ['y', 'only'];
const CHART_SWITCHES = ['largestFirst', 'stacked', 'log'];

/** The chart that a cell states. `chart=none` states that it has none. */
export function chartOf(attributes: Attributes): Chart | 'none' | 'wrong' | undefined {
  const { chart: kind } = attributes;
  if (kind === undefined || kind === 'none') return kind;
  const settings = CHART_KEYS.filter((key) => key in attributes).map((key) => {
    const value = attributes[key];
    if (CHART_SWITCHES.includes(key)) return [key, value !== 'false'] as const;
    return [key, CHART_LISTS.includes(key) ? listOf(value) : value] as const;
  });
  return chartSchema.safeParse({ kind, x: '', ...Object.fromEntries(settings) }).data ?? 'wrong';
}

export function withChart(attributes: Attributes, chart: Chart | 'none'): Attributes {
  const others = Object.entries(attributes).filter(([key]) => !CHART_KEYS.includes(key));
  const { kind, ...settings } = chart === 'none' ? { kind: chart } : chart;
  const stated: Attributes = { ...Object.fromEntries(others), chart: kind };
  for (const [key, value] of Object.entries<Attributes[string] | false | undefined>(settings)) {
    if (value === undefined || value === false || (key === 'y' && !listOf(value).length)) continue;
    const plain = Array.isArray(value) && value.every((item) => /^[^\s,]+$/.test(item));
    stated[key] = plain ? value.join() : value;
  }
  return stated;
}
