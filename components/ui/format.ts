export * from '@/engine/model/figures.ts';
export { formatSize } from '@/engine/model/size.ts';

const LOCALE = 'en-US';
const twoDecimals = new Intl.NumberFormat(LOCALE, { maximumFractionDigits: 2 });
const threeDigits = new Intl.NumberFormat(LOCALE, { maximumSignificantDigits: 3 });
const dateTime = new Intl.DateTimeFormat(LOCALE, { dateStyle: 'medium', timeStyle: 'short' });

/** `1,234.57`, `0.00123` */
export function formatNumber(value: number): string {
  return (Math.abs(value) < 1 ? threeDigits : twoDecimals).format(value);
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
