export { formatSize } from '@/engine/model/size.ts';

const LOCALE = 'en-US';
const whole = new Intl.NumberFormat(LOCALE, { maximumFractionDigits: 0 });
const twoDecimals = new Intl.NumberFormat(LOCALE, { maximumFractionDigits: 2 });
const threeDigits = new Intl.NumberFormat(LOCALE, { maximumSignificantDigits: 3 });
const compact = new Intl.NumberFormat(LOCALE, { notation: 'compact', maximumSignificantDigits: 3 });
const dateTime = new Intl.DateTimeFormat(LOCALE, { dateStyle: 'medium', timeStyle: 'short' });

/** `1,234,567` */
export function formatCount(count: number): string {
  return whole.format(count);
}

/** `1,234.57`, `0.00123` */
export function formatNumber(value: number): string {
  return (Math.abs(value) < 1 ? threeDigits : twoDecimals).format(value);
}

/** `1.23M` */
export function formatCompact(value: number): string {
  return compact.format(value);
}

/** A fraction of one as `42%`. Only none reads `0%`, and only all `100%`. */
export function formatPercent(fraction: number): string {
  if (fraction > 0 && fraction < 0.005) return '<1%';
  if (fraction < 1 && fraction >= 0.995) return '>99%';
  return `${whole.format(fraction * 100)}%`;
}

/** `0.4 ms`, `85 ms`, `1.24 s`, `2 min 5 s`, `1 h 2 min` */
export function formatDuration(ms: number): string {
  if (ms < 9.95) return `${Number(ms.toFixed(1))} ms`;
  if (ms < 999.5) return `${Math.round(ms)} ms`;
  if (ms < 59_950) return `${(ms / 1000).toFixed(ms < 9995 ? 2 : 1)} s`;
  const seconds = Math.round(ms / 1000);
  const minutes = Math.floor(seconds / 60);
  if (minutes < 60) return `${minutes} min ${seconds % 60} s`;
  return `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

/** `1 row`, `1,200 rows` */
export function plural(count: number, noun: string, nouns = `${noun}s`): string {
  return `${formatCount(count)} ${count === 1 ? noun : nouns}`;
}

export function formatDateTime(when: string | number): string {
  return dateTime.format(new Date(when));
}

/** `5 min ago`; the date and time once a day has passed. */
export function formatAgo(when: string | number, now = Date.now()): string {
  const minutes = Math.floor((now - new Date(when).getTime()) / 60_000);
  if (minutes < 1) return 'just now';
  if (minutes < 60) return `${minutes} min ago`;
  if (minutes < 24 * 60) return `${Math.floor(minutes / 60)} h ago`;
  return formatDateTime(when);
}
