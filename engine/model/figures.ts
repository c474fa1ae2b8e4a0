/** The decimal places to which a table shows a number; for a small one, its significant digits. */
export const SHOWN_DIGITS = 4;

/** `0.42 ms`, `87 ms`, `1.24 s`, `2 min 5 s`: about three significant digits, and a unit. */
export function formatDuration(ms: number): string {
  if (ms < 0) return `−${formatDuration(-ms)}`;
  if (ms < 999.5) return `${Number(ms.toFixed(ms < 1 ? 2 : ms < 10 ? 1 : 0))} ms`;
  if (ms < 59_950) return `${(ms / 1000).toFixed(ms < 9995 ? 2 : 1)} s`;
  const seconds = Math.round(ms / 1000);
  if (seconds < 3600) return `${Math.floor(seconds / 60)} min ${seconds % 60} s`;
  const minutes = Math.floor((seconds % 3600) / 60);
  return `${Math.floor(seconds / 3600)} h${minutes > 0 ? ` ${minutes} min` : ''}`;
}

/** `1,234,567`. Written out because loading `Intl` is a noticeable part of a command's start-up. */
export function formatCount(count: number): string {
  return String(Math.round(count)).replace(/\B(?=(\d{3})+$)/g, ',');
}

/** `950`, `12.5K`, `10M`, for where there is no room for every digit. */
export function formatCompact(count: number): string {
  const power = Math.min(3, Math.floor(Math.log10(Math.max(1, count * 1.0005)) / 3));
  return `${Number((count / 1000 ** power).toPrecision(3))}${['', 'K', 'M', 'B'][power]!}`;
}

/** A share from 0 to 1. It rounds to neither end unless it is there. */
export function formatPercent(share: number): string {
  if (share > 0 && share < 0.005) return '<1%';
  if (share >= 0.995 && share < 1) return '>99%';
  return `${Math.round(share * 100)}%`;
}

export function formatRatio(ratio: number): string {
  return `${ratio.toFixed(ratio < 10 ? 2 : ratio < 100 ? 1 : 0)}×`;
}

/** `1 task`, `1,200 tasks`. */
export function plural(count: number, noun: string): string {
  return `${formatCount(count)} ${noun}${count === 1 ? '' : 's'}`;
}
