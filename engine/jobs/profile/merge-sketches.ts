import type { Value } from '../../columns/batch.ts';
import { toCell } from '../../columns/cells.ts';
import type { ColumnProfile } from '../../model/profile.ts';
import { typeWord, type SqlField } from '../../model/sql-type.ts';
import { shownBins } from './bins.ts';
import { widenBins, type ColumnSketch } from './column-sketch.ts';
import { DistinctSketch } from './distinct-sketch.ts';

const COMMONEST_SHOWN = 10;

function compare(a: Exclude<Value, null>, b: Exclude<Value, null>): number {
  if (typeof a === 'string' && typeof b === 'string') {
    return Buffer.compare(Buffer.from(a), Buffer.from(b));
  }
  return a < b ? -1 : a > b ? 1 : 0;
}

function commonest(sketches: ColumnSketch[]): ColumnProfile['commonest'] {
  const counts: ColumnSketch['counts'] = new Map();
  for (const sketch of sketches) {
    for (const [value, rows] of sketch.counts) counts.set(value, (counts.get(value) ?? 0) + rows);
  }
  const ranked = [...counts].sort((a, b) => b[1] - a[1]);
  return ranked.slice(0, COMMONEST_SHOWN).map(([value, rows]) => ({ value, rows }));
}

function profileColumn(field: SqlField, sketches: ColumnSketch[], rows: number, capacity: number) {
  const { name, type } = field;
  const distinct = new DistinctSketch(capacity);
  for (const sketch of sketches) distinct.merge(sketch.distinct);
  const missing = sketches.reduce((sum, sketch) => sum + sketch.missing, 0);
  const extremes = sketches.flatMap((sketch) => sketch.extremes).sort(compare);
  const profile: ColumnProfile = {
    name,
    type: typeWord(type),
    missing,
    distinct: Math.min(distinct.estimate(), rows - missing),
    distinctIsExact: distinct.level === 0,
    min: toCell(extremes[0] ?? null, type),
    max: toCell(extremes.at(-1) ?? null, type),
  };
  if (type === 'text' || type === 'boolean') return { ...profile, commonest: commonest(sketches) };
  const parts = sketches.flatMap((sketch) => sketch.bins ?? []);
  const bins = parts.length > 0 ? shownBins(widenBins(type, parts).fine) : [];
  const histogram = bins.map((bin) => ({
    ...bin,
    from: toCell(bin.from, type),
    to: toCell(bin.to, type),
  }));
  return { ...profile, histogram };
}

/** `sketches` has, for each task, one sketch per field. */
export function profileColumns(
  fields: SqlField[],
  sketches: ColumnSketch[][],
  rows: number,
  capacity: number,
): ColumnProfile[] {
  return fields.map((field, i) =>
    profileColumn(
      field,
      sketches.map((task) => task[i]!),
      rows,
      capacity,
    ),
  );
}
