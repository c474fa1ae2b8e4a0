// The zone maps inside a packed block: see layout.ts.
import type { Arena } from '../../kernels/arena.ts';
import { sum } from '../../model/statistics.ts';
import { operatorKernels } from '../kernel/generated/operator.ts';
import { ZONE_ROWS } from './layout.ts';

/** For each zone, its least and its greatest distance. Empty if the values are not clustered. */
export type Zones = Int32Array;

/** Rows from `start` up to `end`. */
export type RowRange = [start: number, end: number];

const LEAST_ZONES = 4;

/** The first zone shows whether the others are worth looking at. */
export function zonesOf(distances: Int32Array, span: number, scratch: Arena): Zones {
  const count = Math.ceil(distances.length / ZONE_ROWS);
  const zones = scratch.ints(count * 2);
  const bound = (rows: number) => operatorKernels().boundZones(distances, rows, ZONE_ROWS, zones);
  if (count >= LEAST_ZONES) bound(ZONE_ROWS);
  if (count < LEAST_ZONES || (zones[1]! - zones[0]!) * 2 >= span) return zones.subarray(0, 0);
  bound(distances.length);
  return zones;
}

/** Of the block's rows from `start` up to `end`, those in zones that `mayPass`, counted from `start`. */
export function rangesOfZones(
  [start, end]: RowRange,
  mayPass: (zone: number) => boolean,
): RowRange[] {
  const ranges: RowRange[] = [];
  for (let zone = Math.floor(start / ZONE_ROWS); zone * ZONE_ROWS < end; zone++) {
    if (!mayPass(zone)) continue;
    const from = Math.max(zone * ZONE_ROWS - start, 0);
    const to = Math.min((zone + 1) * ZONE_ROWS, end) - start;
    const last = ranges.at(-1);
    if (last?.[1] === from) last[1] = to;
    else ranges.push([from, to]);
  }
  return ranges;
}

export function rowsIn(ranges: readonly RowRange[]): number {
  return sum(ranges, ([start, end]) => end - start);
}
