import type { Integer } from '../../columns/batch.ts';
import type { FunctionEntry } from '../entry.ts';
import { rowwise } from '../kernels/rowwise.ts';
import { literal } from '../tree.ts';
import { checking, takes } from '../type-rules.ts';
import { fromUtc, toUtc, zoneNamed } from '../zones.ts';

const UTC = literal('UTC', 'text');

const shifting = (name: string, shift: typeof toUtc) => ({
  name,
  signature: `${name}(timestamp, zone)`,
  types: checking(1, zoneNamed, takes(['timestamp', 'text'], 'timestamp')),
  local: rowwise((micros: Integer, zone: string) => shift(micros, zoneNamed(zone))),
  fails: true as const,
});

const converted = takes(['text', 'text', 'timestamp_ntz'], 'timestamp_ntz');

export const TIME_ZONES: FunctionEntry[] = [
  {
    ...shifting('from_utc_timestamp', fromUtc),
    help: "What a zone's clocks show at a time in UTC.",
    examples: [
      ["from_utc_timestamp('2024-03-31 01:00:00', 'Europe/Paris')", '2024-03-31 03:00:00'],
    ],
  },
  {
    ...shifting('to_utc_timestamp', toUtc),
    help: "The time in UTC when a zone's clocks show this. If they do so twice, the first.",
    examples: [
      ["to_utc_timestamp('2024-10-27 02:30:00', 'Europe/Paris')", '2024-10-27 00:30:00'],
      ["to_utc_timestamp('2024-03-31 02:30:00', 'Europe/Paris')", '2024-03-31 01:30:00'],
      ["to_utc_timestamp('2024-01-01', 'GMT+5:30')", '2023-12-31 18:30:00'],
    ],
  },
  {
    name: 'convert_timezone',
    signature: 'convert_timezone([from, ]to, timestamp)',
    help: 'A time in one zone, by default UTC, as it is in another.',
    types: (args) => converted(args.length === 2 ? [UTC, ...args] : args),
    local: rowwise((from: string, to: string, micros: Integer) =>
      fromUtc(toUtc(micros, zoneNamed(from)), zoneNamed(to)),
    ),
    fails: true,
    examples: [
      ["convert_timezone('Asia/Tokyo', 'America/New_York', '2024-01-01')", '2023-12-31 10:00:00'],
    ],
  },
  {
    name: 'current_timezone',
    signature: 'current_timezone()',
    help: 'UTC, in which every job runs.',
    types: takes([], 'text'),
    rewrite: () => UTC,
    examples: [['current_timezone()', 'UTC']],
  },
];
