const [SECOND, HOUR, DAY] = [1000, 3_600_000, 86_400_000];
const MOST_TICKS = 7;

const CLOCK_STEPS = [
  ...[1, 10, 100],
  ...[1, 5, 15, 30, 60, 300, 900, 1800].map((seconds) => seconds * SECOND),
  ...[1, 3, 6, 12, 24, 48, 7 * 24].map((hours) => hours * HOUR),
];
const MONTH_STEPS = [
  1,
  2,
  3,
  6,
  ...[1, 2, 5, 10, 20, 50, 100, 500, 2000].map((years) => 12 * years),
];

const iso = (time: number) => new Date(time).toISOString().replace('T', ' ');
const monthOf = (time: number) =>
  12 * new Date(time).getUTCFullYear() + new Date(time).getUTCMonth();

function multiples(step: number, from: number, to: number): number[] {
  const first = Math.ceil(from / step);
  return Array.from({ length: Math.floor(to / step) - first + 1 }, (_, i) => (first + i) * step);
}

/** Ticks at round times between two, as UTC, each spelt no more finely than it takes to tell them apart. */
export function timeTicks(from: number, to: number, wholeDays: boolean) {
  const least = Math.max((to - from) / MOST_TICKS, wholeDays ? DAY : 0);
  const step = CLOCK_STEPS.find((ms) => ms >= least);
  if (step !== undefined) {
    const end = step >= DAY ? 10 : step >= 60 * SECOND ? 16 : step >= SECOND ? 19 : 23;
    return {
      ticks: multiples(step, from, to),
      tickFormatter: (time: number) => iso(time).slice(end > 16 ? 11 : 0, end),
    };
  }
  const months = MONTH_STEPS.find((count) => count * 31 * DAY >= least) ?? MONTH_STEPS.at(-1)!;
  const ticks = multiples(months, monthOf(from - 1) + 1, monthOf(to)).map((month) =>
    new Date(0).setUTCFullYear(0, month),
  );
  return { ticks, tickFormatter: (time: number) => iso(time).slice(0, months >= 12 ? 4 : 7) };
}
