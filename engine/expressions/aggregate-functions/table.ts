import { CHOICES } from './choices.ts';
import { ELEMENTWISE } from './elementwise.ts';
import type { AggregateEntry } from './entry.ts';
import { PERCENTILES } from './percentiles.ts';
import { STATISTICS } from './statistics.ts';
import { TOTALS } from './totals.ts';

export const AGGREGATE_FUNCTIONS: readonly AggregateEntry[] = [
  ...TOTALS,
  ...CHOICES,
  ...PERCENTILES,
  ...STATISTICS,
  ...ELEMENTWISE,
];

/** By its name or an alias. */
export function findAggregate(name: string): AggregateEntry | undefined {
  return AGGREGATE_FUNCTIONS.find((entry) => entry.name === name || entry.aliases?.includes(name));
}
